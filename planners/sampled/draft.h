/* A sampled roadmap while it is built. Vertices are numbered in the order that they arrive, and each is
 * joined to earlier ones: the first get long edges, which make paths cheaper. */
#pragma once

#include "base/parallel.h"
#include "planners/sampled/map.h"

typedef enum { NEAREST_FIXED, NEAREST_GROWING, WITHIN_RADIUS } neighbour_rule;

typedef struct {
    space space;
    uint64_t seed;
    neighbour_rule rule;
    size_t k;      /* for NEAREST_FIXED */
    double radius; /* for WITHIN_RADIUS: the last vertex's */
    double *states;
    size_t count;
    edge_runs edges;
    _Atomic uint64_t motion_checks, spared_checks;
    crew crew; /* holds the edges */
    arena *arena;
} draft;

static inline double *draft_state(const draft *draft, size_t index) {
    return draft->states + index * draft->space.stride;
}

/* A copy of the space for one turn of a parallel loop, and its counts when the turn is over. */
space draft_lend_space(const draft *draft, arena *scratch);
void draft_return_space(draft *draft, const space *lent);

/* Draws `count` free vertices; fewer where hardly any sample is free. */
bool draft_sample(draft *draft, size_t count);

/* How many neighbours PRM* gives the last of `count` vertices: e (1 + 1 / d) ln n, in d dimensions. */
size_t prm_star_neighbours(const space *space, size_t count);

/* Lists each vertex's edges to and from its neighbours, nearest first, with the vertex as the later end.
 * If it `certifies`, only the free ones. */
bool draft_connect(draft *draft, bool certifies, float progress_to);

/* These three replace the edges: the first takes them uncertified, the others certified. */
bool draft_span_incrementally(draft *draft, double stretch);
bool draft_span_by_clusters(draft *draft, double stretch);
bool draft_contract(draft *draft, double drift); /* in cost; it replaces the vertices too */
