/* Paths, what they cost, and which steps each drive can make. */
#pragma once

#include "planners/robot.h"
#include "planners/scene.h"

/* Headings are in [-pi, pi], and 0 for a robot that has none. */
typedef ARRAY(pose) path;

/* cost = length * metres + rotation * radians */
typedef struct {
    double length, rotation;
} weights;

typedef struct {
    double length, rotation, cost;
} path_measure;

static inline double turn_between(double from, double to) {
    return fabs(angle_wrap(to - from));
}

static inline double step_cost(weights weights, pose from, pose to) {
    return weights.length * vec_distance(from.at, to.at) +
           weights.rotation * turn_between(from.heading, to.heading);
}

path_measure path_measure_of(const pose *poses, size_t count, weights weights);

/* Why the robot's drive cannot make the step, or NULL if it can. `slack` is in metres. */
const char *step_fault(const robot *robot, pose from, pose to, double slack);

/* Appends a pose, unless the path already ends there. A step of about half a turn, whose direction would
 * be in doubt, is made in two. */
bool path_extend(path *path, pose next, arena *arena);

/* Turns a line of positions into runs and turns on the spot for a round differential robot. It drives
 * forwards, unless it may reverse and that saves cost. The first pose keeps its heading. */
bool path_drive_along(path *line, const robot *robot, const spot *goal, weights weights, arena *arena);
