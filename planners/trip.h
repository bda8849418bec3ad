/* Answers queries with any planner. Ends are judged here, and here every path passes the swept check
 * before it leaves, so a planner's fault costs an answer and never a robot. */
#pragma once

#include "planners/ends.h"

/* False if an end is blocked, the planner refuses the request or memory ran out. When the time runs out,
 * the plan is PLAN_NOT_FOUND. `start` is exact. */
bool trip_plan(const query *query, target start, target goal, plan *result, refusal *refusal);

/* Fills in the cost of every trip, row by row: infinity where there is no path or an end is blocked.
 * False if the budget stopped, or the planner refuses the request. */
bool trip_costs(const query *query, const matrix_ends *ends, double *costs, error *err);

typedef struct {
    collision collision; /* its step is the first at fault, for either reason */
    const char *misstep; /* why the drive cannot make that step, or NULL */
} verdict;

static inline bool verdict_valid(verdict verdict) {
    return verdict.collision.owner == OWNER_NONE && !verdict.misstep;
}

/* Whether the robot can drive the path, which has a waypoint, and is free at every instant of it. */
verdict trip_check(const terrain *terrain, const robot *robot, const path *path, arena *scratch);
