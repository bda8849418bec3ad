/* The planner's answers to queries. */
#pragma once

#include "planners/planner.h"

bool tether_plan(const query *query, const double *from, const target *to, plan *result);
bool tether_costs(const query *query, const matrix_ends *ends, double *costs);
