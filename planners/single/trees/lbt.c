#include "planners/single/trees/lbt.h"

#include "planners/single/methods.h"

bool lbt_open(lbt *self, search *search) {
    *self = (lbt){.web.directed = search->space.directed,
                  .factor = 1 + search_parameter(search, TREE_EPSILON),
                  .bounds = {&self->web, &search->arena, .lists_lowered = true},
                  .certified = {&self->growth.tree}};
    return growth_open_anytime(&self->growth, search) && web_add(&self->web, NULL, &search->arena) &&
           lifelong_add(&self->bounds, 0, false) && rewiring_add(&self->certified, 0);
}

static double bound_of(const lbt *self, uint32_t vertex) {
    return self->bounds.marks.items[vertex].cost;
}

static bool costs_too_much(const lbt *self, uint32_t vertex, double bound) {
    return self->certified.costs.items[vertex] > self->factor * bound;
}

/* Tests an arc that is not yet in the web, and drops it if it is blocked. */
static bool try_arc(lbt *self, arc_array *arcs, arc *tried, uint32_t from, uint32_t to) {
    if (!tree_certify(&self->growth.tree, from, to)) {
        arcs_remove(arcs, tried);
        return false;
    }
    tried->certified = true;
    rewiring_offer(&self->certified, from, to, tried->cost);
    return true;
}

/* An arc that would break the invariant at its own end is tested before it goes in: if it is blocked, that
 * saves lowering many bounds only to raise them again. This one returns the new vertex's bound. */
static double screen_arriving(lbt *self, uint32_t vertex) {
    arc_array *arcs = &self->near.arriving;
    for (;;) {
        arc *best = NULL;
        double least = bound_of(self, self->near.from_parent.other) + self->near.from_parent.cost;
        for (arc *arc = arcs->items; arc < arcs->items + arcs->count; arc++)
            if (bound_of(self, arc->other) + arc->cost < least) {
                least = bound_of(self, arc->other) + arc->cost;
                best = arc;
            }
        if (!best || !costs_too_much(self, vertex, least) || try_arc(self, arcs, best, best->other, vertex))
            return least;
    }
}

static void screen_leaving(lbt *self, uint32_t vertex, double bound) {
    arc_array *arcs = vicinity_leaving(&self->near);
    for (size_t i = arcs->count; i-- > 0;) {
        arc *arc = &arcs->items[i];
        if (!arc->certified && costs_too_much(self, arc->other, bound + arc->cost))
            try_arc(self, arcs, arc, vertex, arc->other);
    }
}

static bool suspect(lbt *self, uint32_t vertex) {
    return !costs_too_much(self, vertex, bound_of(self, vertex)) ||
           heap_push(self->bounds.arena, &self->suspects, bound_of(self, vertex), vertex);
}

/* The suspect with the least bound has a parent in the web that keeps the invariant, so a free motion from
 * there restores it. Removing an arc only raises bounds, and makes no new suspects. */
static bool restore_invariant(lbt *self) {
    for (size_t i = 0; i < self->bounds.lowered.count; i++)
        if (!suspect(self, self->bounds.lowered.items[i]))
            return false;
    while (self->suspects.count > 0) {
        heap_entry next = heap_pop(&self->suspects);
        uint32_t vertex = next.item, parent = self->bounds.marks.items[vertex].parent;
        if (!costs_too_much(self, vertex, bound_of(self, vertex)))
            continue;
        if (!search_may_go_on(self->growth.tree.search))
            return false;
        bool current = next.key == bound_of(self, vertex);
        if (current && web_certify(&self->web, &self->growth.tree, parent, vertex))
            rewiring_offer(&self->certified, parent, vertex, web_find(&self->web, parent, vertex)->cost);
        else if ((current &&
                  !(lifelong_withdraw(&self->bounds, parent, vertex) && lifelong_settle(&self->bounds))) ||
                 !suspect(self, vertex))
            return false;
    }
    self->bounds.lowered.count = 0;
    return true;
}

bool lbt_advance(lbt *self) {
    const tree *tree = &self->growth.tree;
    if (!growth_advance(&self->growth) || !vicinity_find(&self->near, tree) ||
        !rewiring_add(&self->certified, self->near.from_parent.cost))
        return false;
    screen_leaving(self, tree_newest(tree), screen_arriving(self, tree_newest(tree)));
    return web_add(&self->web, &self->near, &tree->search->arena) && lifelong_add(&self->bounds, 0, false) &&
           lifelong_settle(&self->bounds) && restore_invariant(self);
}

bool lbt_rrt_search(search *search, state_route *route) {
    if (search_parameter(search, TREE_LAZY) != 0)
        return lazy_lbt_rrt_search(search, route);
    lbt self;
    if (!lbt_open(&self, search))
        return false;
    while (lbt_advance(&self))
        continue;
    return rewiring_route(&self.certified, &self.growth.goals, route);
}
