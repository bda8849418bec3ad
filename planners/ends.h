/* Whether the robot can stand at the ends of a trip, and where it could instead. */
#pragma once

#include "planners/planner.h"

/* Why a trip was not planned. For a blocked end, also what blocks it and the way out. */
typedef struct {
    error error;
    uint32_t owner;
    bool has_nearest;
    pose nearest;
} refusal;

/* Makes the end free, or gives the owner of what blocks it. One without a heading gets a free one, the
 * nearest to that in its pose. One that is blocked may be moved by the query's `snap`. */
uint32_t end_settle(const query *query, spot *end);

/* Fills in the refusal for a blocked end. `field` is its place in the request, such as "via/2". */
void end_refuse(const query *query, pose end, uint32_t owner, const char *field, refusal *refusal);
