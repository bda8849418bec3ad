/* Lower bounds on the way to a goal: the distances in the corner graph, which knows of no cable. */
#pragma once

#include "planners/visibility/map.h"

/* For each node, in units. Infinite where there is no way. */
typedef struct {
    double *rest;   /* no taut way on from it is shorter */
    double *direct; /* in one straight line */
} tether_guide;

/* Ways that could not be part of one from `origin` of at most `longest` units are left out. */
bool tether_guide_make(tether_guide *guide, const visibility_map *map, site goal, point origin,
                       double longest, arena *arena);
