/* The nearest place at which a rigid robot is free, facing as it does. */
#pragma once

#include "planners/planner.h"

/* The body of a planar member, with the room that the query's planner wants round an end. */
body end_body(const query *query, const robot *member);

/* Moves a member of the query's robot by no more than `radius` metres. False, and the configuration
 * unchanged, if no free place was found. In the plane it is the nearest there is; in 3D the nearest along
 * some hundreds of directions. */
bool nearest_free(const query *query, const robot *member, double radius, double *configuration);
