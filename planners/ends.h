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

/* Makes the end free, or gives the owner of what blocks it. One with open headings gets free ones, near
 * to those of `hint`, which may be NULL. One that is blocked may be moved by the query's `snap`. Its
 * configuration is then a copy in the workspace. Regions are left as they are. */
uint32_t end_settle(const query *query, target *end, const double *hint);

/* Fills in the refusal for a blocked end. `field` is its place in the request, such as "via/2". */
void end_refuse(const query *query, const target *end, uint32_t owner, const char *field, refusal *refusal);
