/* A lower bound on the way that is left: the distance for the disc inside the robot, which goes round the
 * same obstacles. A robot whose origin is outside it gets the straight line. All in grid units. */
#pragma once

#include "planners/rvg/core.h"

typedef struct {
    const rvg_map *map;
    point target;
    site goal;        /* its triangle is NO_INDEX if only the straight line is known */
    float *distances; /* from each of the core's corners */
    sight sight;
    core_portal_array portals;
    arena *arena;
} guide;

bool guide_make(guide *guide, const rvg_map *map, point start, point goal, arena *arena);

/* From one of the roadmap's nodes, which is known to be `at_least` so far away. */
float guide_from_node(const guide *guide, uint32_t node, float at_least);

/* From any place. */
bool guide_from_point(guide *guide, point at, float *distance);
