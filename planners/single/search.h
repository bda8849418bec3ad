/* What every single-query search has: a space, memory of its own, random numbers, and the rules for when to
 * stop and what to answer. */
#pragma once

#include "planners/spaces/route.h"

typedef struct {
    const query *query;
    const target *goal;
    space space;
    arena arena;         /* freed when the search ends */
    const double *start; /* admitted */
    rng rng;

    size_t samples;      /* free states kept so far */
    size_t most_samples; /* SIZE_MAX for no limit */
    int64_t enough_at;   /* when a search that has a path stops improving it */
    bool has_path;
    size_t looks;
    const char *reason; /* why it gave up, once it has */
} search;

/* Which weights tell near from far. A search for any path does best by how far the body moves, whatever that
 * costs. */
typedef enum { BY_MOVEMENT, BY_COST } nearness;

/* Leaves the route empty if it finds none. False only if the budget stopped before it had one. */
typedef bool search_method(search *search, state_route *route);

/* A planner's `plan`, given its method. */
bool search_run(search_method *method, nearness nearness, const query *query, const double *start,
                const target *goal, plan *result);

/* The two ends of that, for running a method by hand. Whatever the outcome, search_close follows. */
bool search_open(search *search, nearness nearness, const query *query, const double *start,
                 const target *goal);
void search_close(search *search);

/* For a search that goes on improving its path. It stops after `samples`, or if that is NaN after
 * `budget_ms`, and in either case early enough to leave the trip time for its other legs and its shortcuts.
 */
void search_limit(search *search, double samples, double budget_ms);

/* A configuration, free or not. Nearly always it is uniform. */
void search_sample(search *search, double *state);

/* Whether there is time and memory left. Cheap enough for any loop. */
bool search_may_go_on(search *search);

/* That, and whether more samples are wanted. */
bool search_wants_samples(search *search);

/* Whether the search may take so many more bytes. It leaves most of the daemon's memory to others. */
bool search_can_hold(search *search, size_t bytes);

static inline double search_parameter(const search *search, size_t index) {
    return search->query->recipe.parameters[index];
}

/* For a route that was gathered from its end. */
static inline void states_reverse(const double **states, size_t count) {
    for (size_t i = 0; i < count / 2; i++) {
        const double *swapped = states[i];
        states[i] = states[count - 1 - i];
        states[count - 1 - i] = swapped;
    }
}
