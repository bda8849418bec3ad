/* The potential of a planar robot: a cone about the goal, and Khatib's (1986) repulsion from obstacles. */
#pragma once

#include "planners/single/search.h"

enum { POTENTIAL_RANGE };

typedef struct {
    const terrain *terrain;
    const body *body;
    pose goal;
    double lever;       /* metres that a radian counts for; 0 for a shape that does not turn */
    bool holds_heading; /* whether the goal's heading attracts */
    double range;
} field;

/* Its slopes are by the metre, a turn being measured at the lever's end. That of the cone is 1. */
typedef struct {
    double height;
    vec2 slope;
    double turn_slope;
    double to_goal;
    double room; /* to the nearest obstacle, or `sight` if that is less */
} field_sample;

/* `sight` is at least the range. The pose is free. */
field_sample field_at(const field *field, pose at, double sight);
