/* The tiling planner's queries. */
#pragma once

#include "planners/planner.h"

/* Its parameters, in order. */
enum { TILING_SAMPLES, TILING_SEED, TILING_GOAL_BIAS };

bool tiling_plan(const query *query, const double *start, const target *goal, plan *result);
