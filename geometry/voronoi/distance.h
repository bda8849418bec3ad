/* Distances to the obstacles as they were given, with true circles. For places that are free. */
#pragma once

#include "geometry/terrain.h"

typedef struct {
    double distance;
    const region_edge *edge; /* NULL if nothing was within reach; the distance is then the reach */
    double share;            /* of the way along a run, where it comes nearest */
} nearness;

static inline double edge_distance(const region_edge *edge, vec2 p) {
    return sqrt(segment_gap2(edge->a, edge->b, p)) - edge->radius;
}

/* The smaller the reach, the quicker. It may be infinite. */
nearness terrain_near_point(const terrain *terrain, vec2 p, double reach);

/* The same for the straight run from a to b, and a finite reach. Not above 0 if it crosses an edge. */
nearness terrain_near_run(const terrain *terrain, vec2 a, vec2 b, double reach);
