#include "planners/single/trees/rrg.h"

#include "planners/single/methods.h"

/* Of the distance to the farthest neighbour. A vertex has so many motions tested that it pays to know its
 * room. */
#define USEFUL_ROOM 0.6

bool rrg_open(rrg *self, search *search) {
    *self = (rrg){.web.directed = search->space.directed, .ways = {&self->web, &search->arena}};
    return growth_open_anytime(&self->growth, search) && web_add(&self->web, NULL, &search->arena) &&
           lifelong_add_newest(&self->ways, &self->growth);
}

static void keep_free(const tree *tree, arc_array *arcs, bool arriving) {
    uint32_t vertex = tree_newest(tree);
    for (size_t i = arcs->count; i-- > 0;) {
        arc *arc = &arcs->items[i];
        arc->certified = tree_certify(tree, arriving ? arc->other : vertex, arriving ? vertex : arc->other);
        if (!arc->certified)
            arcs_remove(arcs, arc);
    }
}

bool rrg_advance(rrg *self) {
    const tree *tree = &self->growth.tree;
    if (!growth_advance(&self->growth) || !vicinity_find(&self->near, tree))
        return false;
    tree->search->space.useful_room =
        USEFUL_ROOM * self->near.found.items[self->near.found.count - 1].distance;
    keep_free(tree, &self->near.arriving, true);
    keep_free(tree, &self->near.own_leaving, false);
    return web_add(&self->web, &self->near, &tree->search->arena) &&
           lifelong_add_newest(&self->ways, &self->growth) && lifelong_settle(&self->ways);
}

bool rrg_search(search *search, state_route *route) {
    rrg self;
    if (!rrg_open(&self, search))
        return false;
    while (rrg_advance(&self))
        continue;
    return lifelong_route(&self.ways, &self.growth.tree, route);
}
