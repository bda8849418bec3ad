/* The potential of a planar robot: a cone about the goal, and Khatib's (1986) repulsion from obstacles.
 * Moves and slopes are vectors of x, y and a turn, all in metres: a turn is measured at the end of a lever.
 */
#pragma once

#include "planners/single/search.h"

enum { POTENTIAL_RANGE };

typedef struct {
    const terrain *terrain;
    const body *body;
    pose goal;
    double lever;       /* 0 for a shape that does not turn */
    bool holds_heading; /* whether the goal's heading attracts */
    double range;
} field;

typedef struct {
    double height;
    vec3 slope;        /* that of the cone has length 1 */
    vec3 stiffness[3]; /* the rows of a bound on how fast the repulsion's slope changes */
    double to_goal;
    double room; /* to the nearest obstacle, or `sight` if that is less */
} field_sample;

/* `sight` is at least the range. */
field_sample field_at(const field *field, pose at, double sight);

/* A move downhill of at most `stride`. The steepest one would bounce between the walls of an aisle in tiny
 * steps, so it is damped across them (Levenberg, 1944). */
vec3 field_way_down(const field_sample *sample, double stride);
