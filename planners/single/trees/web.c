#include "planners/single/trees/web.h"

/* Of the space's diameter. Dynamic shortest paths need every arc to cost something. */
#define LEAST_COST 1e-9

static arc arc_with(const space *space, uint32_t other, double cost) {
    return (arc){other & INT32_MAX, false, (float)greater(cost, LEAST_COST * space->diameter)};
}

static bool gather(vicinity *self, const tree *tree, bool arriving, arc_array *arcs) {
    const space *space = &tree->search->space;
    uint32_t vertex = tree_newest(tree), parent = arriving ? tree->parents.items[vertex] : NO_INDEX;
    const double *state = tree_state(tree, vertex);
    neighbourhood wanted = {(size_t)ceil((self->doubled ? 4 : 2) * M_E * log(vertex + 1)), .below = vertex,
                            .arriving = arriving, .by_bound = space_bound_is_close(space)};
    bool remeasures = wanted.by_bound && !(self->rough && space->metric.exact);
    arcs->count = 0;
    if (!cloud_find(&tree->cloud, space, state, wanted, &self->found, &tree->search->arena) ||
        !array_reserve(&tree->search->arena, arcs, self->found.count))
        return false;
    for (const neighbour *near = self->found.items; near < self->found.items + self->found.count; near++)
        if (near->index != parent)
            arcs->items[arcs->count++] = arc_with(
                space, near->index,
                remeasures ? space_distance(space, tree_state(tree, near->index), state) : near->distance);
    return true;
}

bool vicinity_find(vicinity *self, const tree *tree) {
    const space *space = &tree->search->space;
    uint32_t vertex = tree_newest(tree), parent = tree->parents.items[vertex];
    self->directed = space->directed;
    self->from_parent =
        arc_with(space, parent, space_distance(space, tree_state(tree, parent), tree_state(tree, vertex)));
    self->from_parent.certified = true;
    return gather(self, tree, true, &self->arriving) &&
           (!self->directed || gather(self, tree, false, &self->own_leaving));
}

static bool join(web *self, uint32_t vertex, const arc *arcs, size_t count, bool arriving, arena *arena) {
    arc_array *own = arriving ? web_arriving(self, vertex) : web_leaving(self, vertex);
    for (size_t i = 0; i < count; i++) {
        arc_array *others = arriving ? web_leaving(self, arcs[i].other) : web_arriving(self, arcs[i].other);
        if (!array_push(arena, own, arcs[i]) ||
            !array_push(arena, others, (arc){vertex & INT32_MAX, arcs[i].certified, arcs[i].cost}))
            return false;
    }
    return true;
}

/* Later vertices give most lists as many arcs again. */
bool web_add(web *self, const vicinity *near, arena *arena) {
    uint32_t vertex = (uint32_t)(self->lists.count >> self->directed);
    for (int side = 0; side <= self->directed; side++) {
        arc_array list = {0};
        if ((near && !array_reserve(arena, &list, 2 * near->found.count)) ||
            !array_push(arena, &self->lists, list))
            return false;
    }
    return !near || (join(self, vertex, &near->from_parent, 1, true, arena) &&
                     join(self, vertex, near->arriving.items, near->arriving.count, true, arena) &&
                     join(self, vertex, near->own_leaving.items, near->own_leaving.count, false, arena));
}

static arc *arc_among(const arc_array *arcs, uint32_t other) {
    arc *found = arcs->items;
    while (found->other != other)
        found++;
    return found;
}

const arc *web_find(const web *self, uint32_t from, uint32_t to) {
    return arc_among(web_arriving(self, to), from);
}

bool web_certify(web *self, const tree *tree, uint32_t from, uint32_t to) {
    arc *arriving = arc_among(web_arriving(self, to), from);
    if (arriving->certified)
        return true;
    arc *leaving = arc_among(web_leaving(self, from), to);
    if (tree_certify(tree, from, to)) {
        arriving->certified = leaving->certified = true;
        return true;
    }
    arcs_remove(web_arriving(self, to), arriving);
    arcs_remove(web_leaving(self, from), leaving);
    return false;
}
