/* A robot's configurations to and from JSON. */
#pragma once

#include "api/json_read.h"
#include "api/json_write.h"
#include "planners/motion.h"

/* A configuration or the name of a place; for a team, one of those for each member. Unless it must be
 * `exact`, it may leave headings open, or be a chain's regions. */
bool read_target(reader *reader, json_t *value, const scene *scene, const robot *robot, bool exact,
                 target *target);

/* [x, y, z] or [x, y, z, qx, qy, qz, qw] */
bool read_pose3(reader *reader, const json_t *value, pose3 *pose, bool *has_facing);

void write_pose3(text *out, pose3 pose, bool with_facing);
void write_configuration(text *out, const robot *robot, const double *configuration);
void write_path(text *out, const robot *robot, const path *path);
