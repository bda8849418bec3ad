/* From a way through the samples to the cheapest line that passes the obstacles on the same sides.
 *
 * The logarithm of 1 / clearance is subharmonic, so the cost is length on a surface of no positive curvature.
 * There, a path that no small move improves is the cheapest of all that it can be bent into. */
#pragma once

#include "geometry/voronoi/distance.h"
#include "planners/clearance/crossing.h"

typedef struct {
    vec2 at; /* in metres */
    double clearance;
    bool pinned; /* whether the run to it lies far along a ridge, and stays as it is */
} knot;

typedef ARRAY(knot) knot_array;

/* Runs that are not pinned must cost less than about a half. */
bool knots_relax(const crossing *crossing, double epsilon, knot_array *knots);

/* Leaves out knots while the line moves by at most `tolerance` times the clearance. */
bool knots_thin(const knot_array *knots, double tolerance, vec2_array *line, arena *arena);
