/* A short way along the ridges that are wide enough. */
#pragma once

#include "planners/clearance/crossing.h"

/* A part of a cell's ridge, in the cell's own direction. */
typedef struct {
    uint32_t cell;
    double from, to;
} leg;

typedef ARRAY(leg) leg_array;

/* From above the start's berth to above the goal's. `radius` must not exceed the crossing's bottleneck. */
bool route_find(const crossing *crossing, double radius, leg_array *legs);
