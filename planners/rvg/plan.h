/* One trip, from its ends to a path that the robot can drive. */
#pragma once

#include "planners/planner.h"

bool rvg_plan(const query *query, const double *from, const target *to, plan *result);
