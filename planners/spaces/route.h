/* From the states that a sampling planner has strung together to the path that it answers with. */
#pragma once

#include "planners/spaces/space.h"

/* Admitted states from the start to the goal, each joined to the next by a certified motion. */
typedef ARRAY(const double *) state_route;

/* Sets the plan's status to found, its path, and its count of motion checks to the space's. If the query
 * asks to simplify, it first takes certified shortcuts, which never raise the cost and depend on the route
 * alone. The deadline cuts that short, and the path so far stands. False if memory ran out. */
bool route_finish(space *space, const query *query, state_route route, const target *goal, plan *result);

/* Finishes the plan if the start, an admitted state, meets the goal; or if the direct motion is free, and
 * the query asks to simplify or is for a chain. A planner calls this first, and is done if the plan is then
 * found. */
bool route_try_direct(space *space, const query *query, const double *start, const target *goal,
                      plan *result);
