/* A rigid robot's motion from one configuration to another, as steps. A differential robot turns, runs and
 * turns; a car drives its shortest curve. If it may reverse, the motion back is the same one. */
#pragma once

#include "planners/motion.h"

enum { MOST_MANOEUVRE_POSES = 20 };

typedef struct {
    pose poses[MOST_MANOEUVRE_POSES];    /* at least two, from exactly one end to exactly the other */
    double shares[MOST_MANOEUVRE_POSES]; /* of the cost, up to each: from 0 to 1 */
    size_t count;
} manoeuvre;

/* Of a planar robot. */
void manoeuvre_make(manoeuvre *result, const robot *robot, weights weights, pose from, pose to);

/* The same motion's length, rotation and cost, sooner. The robot has wheels. */
path_measure manoeuvre_measure(const robot *robot, weights weights, pose from, pose to);

pose manoeuvre_at(const manoeuvre *manoeuvre, const robot *robot, double share);
