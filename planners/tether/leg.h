/* One trip on one map, from its ends and the lay to a path and the taut cable. */
#pragma once

#include "planners/tether/classes.h"

typedef struct {
    vec2 start, goal;
    path lay;       /* as lay_read gives it; an empty one is filled in with the shortest way */
    error *refusal; /* room for one */
} tether_leg;

/* The map must be that of the query's terrain. False if the budget stopped. */
bool tether_leg_plan(const query *query, const tether_map *map, tether_leg *leg, plan *result);
