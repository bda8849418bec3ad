#include "planners/single/trees/focus.h"

/* A sample beside the path strays from it by 2 to a power between these, times its cost. */
#define FINEST (-9.5)
#define COARSEST (-4)

/* The places that could help may have no volume at all. */
enum { MOST_DRAWS = 64 };

bool focus_on(focus *self, const tree *tree, uint32_t goal, double cost, double share) {
    self->path.count = 0;
    self->cost = cost;
    self->share = share;
    for (uint32_t at = goal; at != NO_INDEX; at = tree->parents.items[at])
        if (!array_push(&tree->search->arena, &self->path, at))
            return false;
    return true;
}

/* From a corner some way toward the motion that would cut it off, and then a little in any direction. */
static void sample_beside(const focus *self, const tree *tree, double *aim) {
    const space *space = &tree->search->space;
    rng *rng = &tree->search->rng;
    const uint32_t *corner = self->path.items + 1 + rng_below(rng, (uint32_t)self->path.count - 2);
    double far[MOST_STRIDE], base[MOST_STRIDE];
    space_steer(space, tree_state(tree, corner[1]), tree_state(tree, corner[-1]), rng_between(rng, 0, 1),
                far);
    space_steer(space, tree_state(tree, *corner), far, rng_between(rng, 0, 1), base);
    space_sample(space, rng, far);
    double stray = self->cost * exp2(rng_between(rng, FINEST, COARSEST));
    space_steer(space, base, far, lesser(stray / space_distance(space, base, far), 1), aim);
}

static bool could_help(const focus *self, const search *search, const double *aim) {
    return space_bound(&search->space, search->start, aim) +
               space_bound_to_goal(&search->space, aim, search->goal) <
           self->cost;
}

void focus_sample(const focus *self, const tree *tree, double *aim) {
    search *search = tree->search;
    if (self->path.count > 2 && rng_between(&search->rng, 0, 1) < self->share) {
        sample_beside(self, tree, aim);
        return;
    }
    search_sample(search, aim);
    for (int draws = 1; self->path.count > 0 && draws < MOST_DRAWS && !could_help(self, search, aim); draws++)
        search_sample(search, aim);
}
