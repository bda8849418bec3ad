/* The steps of a path as the robot's limits see them. Progress along a step is measured in the seconds
 * that it takes at full speed, and pace is the share of full speed. So runs, turns, arcs and their
 * mixtures are all timed alike. Of a team or a chain, the member or joint with the most to do sets the pace.
 */
#pragma once

#include "planners/motion.h"

typedef struct {
    const double *from, *to;
    double span;      /* of progress */
    double most_gain; /* of pace, each second */
} leg;

leg leg_between(const robot *robot, const double *from, const double *to);

/* The seconds that the change of velocity between two legs would take within the limits, at full speed.
 * Infinite where the robot must stop. */
double legs_jolt(const robot *robot, const leg *before, const leg *after);
