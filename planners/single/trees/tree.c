#include "planners/single/trees/tree.h"

#include <string.h>

/* Of the space's diameter. */
#define PRESET_STEP 0.12

tree tree_make(search *search, bool backward) {
    const space *space = &search->space;
    double metres = search_parameter(search, TREE_STEP);
    return (tree){search, cloud_make(space), .backward = backward,
                  .step = isnan(metres) ? PRESET_STEP * space->diameter : metres * space->weights.length};
}

static bool add(tree *self, const double *state, uint32_t parent) {
    search *search = self->search;
    return array_reserve(&search->arena, &self->parents, 1) &&
           cloud_add(&self->cloud, &search->space, state, 1, &search->arena) &&
           array_push(&search->arena, &self->parents, parent);
}

bool tree_add_root(tree *self, const double *state) {
    return add(self, state, NO_INDEX);
}

uint32_t tree_nearest(const tree *self, const double *aim) {
    neighbourhood wanted = {.arriving = !self->backward};
    uint32_t nearest = cloud_nearest(&self->cloud, &self->search->space, aim, wanted).index;
    return nearest == NO_INDEX ? 0 : nearest;
}

extension tree_extend(tree *self, uint32_t from, const double *aim) {
    space *space = &self->search->space;
    const double *near = tree_state(self, from);
    const double *first = self->backward ? aim : near, *last = self->backward ? near : aim;
    double next[MOST_STRIDE], share = self->step / space_distance(space, first, last);
    if (share < 1)
        space_steer(space, first, last, self->backward ? 1 - share : share, next);
    else
        memcpy(next, aim, space->robot->width * sizeof(double));
    if (!space_admit(space, next) ||
        !space_certify(space, self->backward ? next : near, self->backward ? near : next) ||
        !add(self, next, from))
        return TREE_TRAPPED;
    self->search->samples++;
    return share < 1 ? TREE_ADVANCED : TREE_REACHED;
}

extension tree_explore(tree *self) {
    double aim[MOST_STRIDE];
    space_sample(&self->search->space, &self->search->rng, aim);
    return tree_extend(self, tree_nearest(self, aim), aim);
}

bool tree_route(const tree *self, uint32_t vertex, state_route *route) {
    size_t first = route->count;
    for (; vertex != NO_INDEX; vertex = self->parents.items[vertex])
        if (!array_push(&self->search->arena, route, tree_state(self, vertex)))
            return false;
    if (!self->backward && route->count > first)
        states_reverse(route->items + first, route->count - first);
    return true;
}
