/* One trip of either planner, from its ends to a path that the robot can drive. */
#pragma once

#include "planners/planner.h"

/* The clearance planner's parameter. */
enum { EPSILON };

bool voronoi_plan(const query *query, const double *start, const target *goal, plan *result);
bool clearance_plan(const query *query, const double *start, const target *goal, plan *result);
