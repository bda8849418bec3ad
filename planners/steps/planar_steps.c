#include "geometry/sweep/sweep_car.h"
#include "planners/motion.h"

/* Radians by which a run may miss its heading, and the share by which an arc may be too tight. */
#define SLIP 1e-5

static void measure(const robot *robot, const double *from, const double *to, path_measure *sum) {
    glide step = step_glide(robot, from, to);
    sum->length += glide_length(&step);
    sum->rotation += fabs(step.turn);
}

static const char *arc_fault(const robot *robot, const glide *step, double slack) {
    double turn = fabs(step->turn);
    if (turn > M_PI / 2 + 1e-7)
        return "a car turns at most a quarter turn in one step";
    if (vec_length(step->travel) + 2 * slack < 2 * robot->turning_radius * sin(turn / 2) * (1 - SLIP / 2))
        return "the arc is tighter than the turning radius";
    return NULL;
}

static const char *fault(const robot *robot, const double *from, const double *to, double slack) {
    glide step = step_glide(robot, from, to);
    if (fabs(step.turn) > M_PI - 1e-9)
        return "a step must turn less than half a turn";
    const char *bad_arc = robot_is_car(robot) ? arc_fault(robot, &step, slack) : NULL;
    if (bad_arc || !robot_has_wheels(robot) || vec_length(step.travel) <= 2 * slack)
        return bad_arc;
    if (!robot_is_car(robot) && fabs(step.turn) > SLIP)
        return "a differential robot cannot run and turn in one step";
    vec2 facing = vec_heading(step.from.heading + (robot_is_car(robot) ? step.turn / 2 : 0));
    if (fabs(vec_cross(facing, step.travel)) > SLIP * fabs(vec_dot(facing, step.travel)) + 2 * slack)
        return robot_is_car(robot) ? "a car's step is a run or an arc that is tangent to both headings"
                                   : "a differential robot runs only along its heading";
    return robot->reverse || vec_dot(facing, step.travel) > 0 ? NULL : "this robot may not reverse";
}

static void blend(const robot *robot, const double *from, const double *to, double share, double *result) {
    glide step = step_glide(robot, from, to);
    pose_store(glide_at(&step, share), result);
}

static collision sweep(const terrain *terrain, const robot *robot, const double *waypoints, size_t count,
                       arena *scratch) {
    return (robot_is_car(robot) ? sweep_car_path : sweep_path)(terrain, &robot->body, (const pose *)waypoints,
                                                               count, scratch);
}

const step_rules planar_steps = {measure, fault, blend, sweep};
