/* Random trips for any robot, and what a planner makes of them. */
#pragma once

#include "tests/bench/harness.h"

/* Trip i runs from waypoint 2 i to the next. All are free, and none touches an obstacle. */
path random_ends(bench *bench, const query *query, size_t trips);

/* Fills in each trip's cost, infinite where it is not found, and its CPU microseconds: the least of a few
 * runs. */
void run_trips(const query *query, const path *ends, double *costs, double *microseconds);

/* The mean of the first costs over that of the second, for the trips that have both. */
double cost_ratio(const double *costs, const double *reference, size_t count);
