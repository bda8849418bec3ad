#include "planners/single/trees/tree.h"

#include <string.h>

/* Of the space's diameter. A chain's joints add up, and it is quickest with longer steps. */
#define PRESET_STEP 0.15
#define PRESET_CHAIN_STEP 0.45

/* A tree whose steps nearly all fail takes shorter ones. These settle where one step in nine succeeds. */
#define SHORTENING 0.97
#define LENGTHENING 1.27
#define LEAST_STRIDE 0.125

enum { SHORTLIST = 8 };

tree tree_make(search *search, bool backward) {
    const space *space = &search->space;
    double metres = search_parameter(search, TREE_STEP);
    double preset = space->robot->kind == ROBOT_LINKAGE ? PRESET_CHAIN_STEP : PRESET_STEP;
    return (tree){search, cloud_make(space), .backward = backward, .stride = 1,
                  .step = isnan(metres) ? preset * space->diameter : metres * space->weights.length};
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

double tree_gap(const tree *self, uint32_t vertex, const double *aim) {
    const space *space = &self->search->space;
    const double *state = tree_state(self, vertex);
    return self->backward ? space_distance(space, aim, state) : space_distance(space, state, aim);
}

/* Where the true distance is dear, only the few vertices that are nearest by its bound are measured. */
uint32_t tree_nearest(const tree *self, const double *aim) {
    const space *space = &self->search->space;
    neighbour shortlist[SHORTLIST] = {{0}};
    neighbour_array found = {shortlist, 0, SHORTLIST};
    neighbourhood wanted = {space_bound_is_close(space) ? 1 : SHORTLIST, .by_bound = true};
    cloud_find(&self->cloud, space, aim, wanted, &found, &self->search->arena);
    uint32_t nearest = shortlist[0].index;
    double least = INFINITY;
    for (size_t i = 0; found.count > 1 && i < found.count && shortlist[i].distance < least; i++) {
        double gap = tree_gap(self, shortlist[i].index, aim);
        nearest = gap < least ? shortlist[i].index : nearest;
        least = lesser(least, gap);
    }
    return nearest;
}

extension tree_extend(tree *self, uint32_t from, const double *aim) {
    space *space = &self->search->space;
    const double *near = tree_state(self, from);
    const double *first = self->backward ? aim : near, *last = self->backward ? near : aim;
    double next[MOST_STRIDE], share = self->step * self->stride / tree_gap(self, from, aim);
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

extension tree_explore(tree *self, const double *aim) {
    extension grown = tree_extend(self, tree_nearest(self, aim), aim);
    self->stride =
        clamped(self->stride * (grown == TREE_TRAPPED ? SHORTENING : LENGTHENING), LEAST_STRIDE, 1);
    return grown;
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
