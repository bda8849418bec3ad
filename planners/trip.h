/* Answers queries with any planner. Ends are judged here, and here every path passes the swept check
 * before it leaves, so a planner's fault costs an answer and never a robot. */
#pragma once

#include "geometry/sweep.h"
#include "planners/ends.h"

/* False if an end is blocked or memory ran out. When the time runs out, the plan is PLAN_NOT_FOUND.
 * `start` has a heading if the robot has one. */
bool trip_plan(const query *query, spot start, spot goal, plan *result, refusal *refusal);

/* Fills in the cost of every trip, row by row: infinity where there is no path or an end is blocked.
 * False if the budget stopped. */
bool trip_costs(const query *query, const matrix_ends *ends, double *costs);

typedef struct {
    collision collision; /* its step is the first at fault, for either reason */
    const char *misstep; /* why the drive cannot make that step, or NULL */
} verdict;

static inline bool verdict_valid(verdict verdict) {
    return verdict.collision.owner == OWNER_NONE && !verdict.misstep;
}

/* Whether the robot can drive the path, which has at least one pose, and is free at every instant of it. */
verdict trip_check(const terrain *terrain, const robot *robot, const pose *poses, size_t count,
                   arena *scratch);
