/* A differential robot or a car. */
#include "planners/spaces/manoeuvre.h"
#include "planners/spaces/rigid.h"

static double distance(const space *space, const double *from, const double *to) {
    return manoeuvre_measure(space->robot, space->weights, pose_of(from), pose_of(to)).cost;
}

static void steer(const space *space, const double *from, const double *to, double share, double *state) {
    manoeuvre motion;
    manoeuvre_make(&motion, space->robot, space->weights, pose_of(from), pose_of(to));
    pose_store(manoeuvre_at(&motion, space->robot, share), state);
}

/* A curve that rounding has spoilt, as at a turning radius far larger than the scene, is no motion. */
static bool certify(space *space, const double *from, const double *to) {
    const robot *robot = space->robot;
    manoeuvre motion;
    manoeuvre_make(&motion, robot, space->weights, pose_of(from), pose_of(to));
    path_measure whole = {0};
    for (size_t i = 1; i < motion.count; i++) {
        const double *before = (double *)&motion.poses[i - 1], *after = (double *)&motion.poses[i];
        if (planar_steps.fault(robot, before, after, space->terrain.slack))
            return false;
        planar_steps.measure(robot, before, after, &whole);
    }
    if (rigid_is_spared(space, from, to, whole.length, whole.rotation))
        return true;
    for (size_t i = 1; i < motion.count; i++)
        if (!planar_step_is_free(space, motion.poses[i - 1], motion.poses[i], from[3] < 0 || to[3] < 0))
            return false;
    return true;
}

static bool trace(const space *space, const double *from, const double *to, path *path, arena *arena) {
    manoeuvre motion;
    manoeuvre_make(&motion, space->robot, space->weights, pose_of(from), pose_of(to));
    for (size_t i = 1; i < motion.count; i++)
        if (!array_push(arena, path, motion.poses[i]))
            return false;
    return true;
}

const space_rules wheeled_space = {rigid_open, rigid_sample, rigid_sample_goal, distance,
                                   steer,      planar_admit, certify,           trace};
