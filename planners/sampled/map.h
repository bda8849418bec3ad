/* What every sampled roadmap is once it is built, and the search that they all share. */
#pragma once

#include "planners/sampled/graph.h"
#include "planners/spaces/cloud.h"

/* A landmark's cost to a vertex that it cannot reach. Finite, so that two of them cancel. */
#define UNREACHABLE 1e30F

typedef struct {
    cloud vertices; /* numbered so that those near each other mostly lie near each other in memory */
    graph graph;
    lanes *landmarks;       /* for each vertex, the cost to it from each of eight others */
    uint64_t neighbours;    /* how many an end is first joined to */
    uint64_t spared_checks; /* of the motions that its build asked about, those that bounds settled */
} sampled_map;

/* The differences between landmarks' costs bound the cost between any two vertices from below (Goldberg
 * and Harrelson, 2005), walls and all. */
bool landmarks_build(sampled_map *map, const space *space, arena *arena);

bool sampled_plan(const query *query, const double *start, const target *goal, plan *result);
