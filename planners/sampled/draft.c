#include "planners/sampled/draft.h"

#include "base/hash.h"

#include <string.h>

/* Each run of vertices has random numbers of its own, so that it is the same on any thread. */
enum { RUN = 128, MOST_TRIES = 200000, MOST_MEAN_TRIES = 20000 };

space draft_lend_space(const draft *draft, arena *scratch) {
    space lent = draft->space;
    lent.scratch = scratch;
    lent.motion_checks = lent.spared_checks = 0;
    return lent;
}

void draft_return_space(draft *draft, const space *lent) {
    draft->motion_checks += lent->motion_checks;
    draft->spared_checks += lent->spared_checks;
}

size_t prm_star_neighbours(const space *space, size_t count) {
    return (size_t)ceil(M_E * (1 + 1.0 / space->freedom) * log((double)count + 1));
}

typedef struct {
    draft *draft;
    size_t count;
    uint32_t *drawn; /* by each run */
    atomic_size_t done;
} sampling;

static bool sample_run(void *context, size_t run, arena *kept, arena *scratch) {
    (void)kept;
    sampling *self = context;
    space space = draft_lend_space(self->draft, scratch);
    rng rng = {hash_number(self->draft->seed, (double)run)};
    size_t first = run * RUN, wanted = self->count - first < RUN ? self->count - first : RUN, drawn = 0;
    for (size_t tries = 0; drawn < wanted && tries < MOST_TRIES + drawn * MOST_MEAN_TRIES &&
                           budget_ok_every(scratch->budget, 1024, tries);
         tries++) {
        double *state = draft_state(self->draft, first + drawn);
        space_sample(&space, &rng, state);
        drawn += space_admit(&space, state);
    }
    self->drawn[run] = (uint32_t)drawn;
    budget_report(scratch->budget, 0, 0.05F, atomic_fetch_add(&self->done, wanted), self->count);
    return true;
}

bool draft_sample(draft *draft, size_t count) {
    space *space = &draft->space;
    size_t runs = (count + RUN - 1) / RUN;
    double share = (double)prm_star_neighbours(space, count) / (double)count;
    space->useful_room = pow(share * space->volume / space->unit_ball, 1.0 / space->freedom);
    draft->states = arena_zeroed(draft->arena, double, count * space->stride);
    sampling sampling = {draft, count, arena_zeroed(draft->arena, uint32_t, runs)};
    if (!draft->states || !sampling.drawn)
        return false;
    if (!space_sample_free(space, &(rng){draft->seed}, (size_t)5 * MOST_TRIES, draft->states))
        return !budget_stopped(draft->arena->budget);
    if (!parallel_for(&draft->crew, draft->arena->budget, runs, sample_run, &sampling))
        return false;
    for (size_t run = 0; run < runs; draft->count += sampling.drawn[run++])
        memmove(draft_state(draft, draft->count), draft_state(draft, run * RUN),
                sampling.drawn[run] * space->stride * sizeof(double));
    return true;
}
