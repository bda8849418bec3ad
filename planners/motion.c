#include "planners/motion.h"

/* Radians by which a run may miss its heading. */
#define SLIP 1e-5

path_measure path_measure_of(const pose *poses, size_t count, weights weights) {
    path_measure measure = {0};
    for (size_t i = 1; i < count; i++) {
        measure.length += vec_distance(poses[i - 1].at, poses[i].at);
        measure.rotation += turn_between(poses[i - 1].heading, poses[i].heading);
    }
    measure.cost = weights.length * measure.length + weights.rotation * measure.rotation;
    return measure;
}

const char *step_fault(const robot *robot, pose from, pose to, double slack) {
    double turn = turn_between(from.heading, to.heading);
    if (turn > M_PI - 1e-9)
        return "a step must turn less than half a turn";
    vec2 travel = vec_sub(to.at, from.at);
    if (robot->drive != DRIVE_DIFFERENTIAL || vec_length(travel) <= 2 * slack)
        return NULL;
    if (turn > SLIP)
        return "a differential robot cannot run and turn in one step";
    vec2 facing = vec_heading(from.heading);
    if (fabs(vec_cross(facing, travel)) > SLIP * fabs(vec_dot(facing, travel)) + 2 * slack)
        return "a differential robot runs only along its heading";
    return robot->reverse || vec_dot(facing, travel) > 0 ? NULL : "this robot may not reverse";
}

bool path_extend(path *path, pose next, arena *arena) {
    next.heading = angle_wrap(next.heading);
    if (path->count == 0)
        return array_push(arena, path, next);
    pose last = path->items[path->count - 1];
    double turn = angle_wrap(next.heading - last.heading);
    if (turn == 0 && vec_equal(last.at, next.at))
        return true;
    pose halfway = {vec_lerp(last.at, next.at, 0.5), angle_wrap(last.heading + turn / 2)};
    return (fabs(turn) < M_PI - 1e-6 || array_push(arena, path, halfway)) && array_push(arena, path, next);
}

static double run_heading(const path *line, size_t run) {
    vec2 travel = vec_sub(line->items[run + 1].at, line->items[run].at);
    return atan2(travel.y, travel.x);
}

/* The rotation at the two ends if every run is driven with its heading turned by `flip`. A shortest path
 * bends by less than half a turn, and changing direction at a bend is not worth its while. */
static double end_turns(const path *line, const spot *goal, double flip) {
    double turn = turn_between(line->items[0].heading, run_heading(line, 0) + flip);
    return turn + (goal->has_heading
                       ? turn_between(run_heading(line, line->count - 2) + flip, goal->pose.heading)
                       : 0);
}

bool path_drive_along(path *line, const robot *robot, const spot *goal, weights weights, arena *arena) {
    bool backwards = robot->reverse && weights.rotation > 0 && line->count > 1 &&
                     end_turns(line, goal, M_PI) < end_turns(line, goal, 0) - 1e-9;
    path driven = {0};
    if (!path_extend(&driven, line->items[0], arena))
        return false;
    for (size_t run = 0; run + 1 < line->count; run++) {
        double heading = run_heading(line, run) + (backwards ? M_PI : 0),
               current = driven.items[driven.count - 1].heading;
        heading = turn_between(current, heading) < 1e-9 ? current : heading;
        if (!path_extend(&driven, (pose){line->items[run].at, heading}, arena) ||
            !path_extend(&driven, (pose){line->items[run + 1].at, heading}, arena))
            return false;
    }
    if (goal->has_heading && !path_extend(&driven, goal->pose, arena))
        return false;
    *line = driven;
    return true;
}
