/* A path timed as fast as the robot's limits allow, at rest at both ends.
 *
 * The limits bind the differences between samples. A second difference is the acceleration weighted by
 * a triangle two intervals wide, so the sudden change of velocity at a corner is allowed if it is no more
 * than one interval could give, and the robot coasts for a while on each side to make up for it. */
#pragma once

#include "planners/motion.h"

enum { MOST_TRAJECTORY_SAMPLES = 1000000 };

/* Samples are `interval` apart from 0, and the last is at the end. */
typedef struct {
    path poses;
    double *times;
} trajectory;

/* That the robot has every limit that its trajectory needs. */
bool trajectory_check_limits(const robot *robot, error *err);

bool trajectory_make(trajectory *result, const path *path, const robot *robot, double interval, arena *arena,
                     error *err);
