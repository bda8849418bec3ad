/* The swept check in 3D: whether two trees of pieces stay apart at every instant of a step.
 *
 * Boxes in single precision settle most pairs, for eight stretches of the step at once. They call a pair
 * clear or hit only by more than rounding could change. The rest is settled in double precision, and a
 * pair is clear only once a plane between them has been found. */
#pragma once

#include "geometry/solids/solid_tree.h"

typedef struct {
    const solid_tree *tree;
    flight flight;
} mover;

static inline mover mover_at_rest(const solid_tree *tree) {
    return (mover){tree, {.from.facing = UNTURNED, .axis.x = 1}};
}

/* The owner of a piece of `other` that the robot hits, or OWNER_NONE; see region.h. The robot may touch
 * it, overlapping by up to `slack`. */
uint32_t solids_meet(const mover *robot, const mover *other, double slack, budget *budget);

/* The same for a robot that stands still. If it is free, *room is lowered to a distance that it keeps from
 * the obstacles, in steps of a seventh of what it was. */
uint32_t solids_meet_at(const solid_tree *robot, pose3 at, const solid_tree *obstacles, double slack,
                        double *room, budget *budget);
