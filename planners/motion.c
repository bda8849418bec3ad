#include "planners/motion.h"

#include <string.h>

/* Radians by which a path's ends may miss their headings. */
#define NEAR_ENOUGH 1e-8

bool path_push(path *path, const robot *robot, const double *configuration, arena *arena) {
    size_t size = robot->width * sizeof(double);
    if (path->count == path->capacity &&
        !array_grow(arena, &path->numbers, &path->capacity, path->count, 1, size))
        return false;
    memcpy(path_at(path, robot, path->count++), configuration, size);
    return true;
}

void target_face_like(const target *target, const robot *robot, const double *like, double *configuration) {
    size_t width = robot_member(robot, 0)->width, axes = robot_dimension(robot);
    for (size_t i = 0; target->open >> i; i++)
        if (target->open >> i & 1)
            memcpy(configuration + i * width + axes, like + i * width + axes,
                   (width - axes) * sizeof(double));
}

static bool member_is_at(const robot *member, const double *wanted, bool open, const double *at) {
    size_t exact = member->kind == ROBOT_LINKAGE ? member->width : robot_dimension(member);
    for (size_t i = 0; i < exact; i++)
        if (at[i] != wanted[i])
            return false;
    path_measure miss = {0};
    if (!open)
        steps_of(member)->measure(member, wanted, at, &miss);
    return miss.rotation < NEAR_ENOUGH;
}

bool target_met(const target *target, const robot *robot, const double *configuration) {
    for (const joint_region *region = target->regions;
         region && region < target->regions + target->region_count; region++) {
        const double *joint = configuration + 2 * region->joint;
        if (vec_distance((vec2){joint[0], joint[1]}, region->center) > region->radius)
            return false;
    }
    for (size_t i = 0; target->at && i < robot_member_count(robot); i++) {
        const struct robot *member = robot_member(robot, i);
        size_t at = i * member->width;
        if (!member_is_at(member, target->at + at, target->open >> i & 1, configuration + at))
            return false;
    }
    return true;
}

const step_rules *steps_of(const robot *robot) {
    static const step_rules *const rules[] = {[ROBOT_PLANAR] = &planar_steps,
                                              [ROBOT_SPATIAL] = &spatial_steps,
                                              [ROBOT_TEAM] = &team_steps,
                                              [ROBOT_LINKAGE] = &linkage_steps};
    return rules[robot->kind];
}

path_measure path_measure_of(const path *path, const robot *robot, weights weights) {
    const step_rules *steps = steps_of(robot);
    path_measure measure = {0};
    for (size_t i = 1; i < path->count; i++)
        steps->measure(robot, path_at(path, robot, i - 1), path_at(path, robot, i), &measure);
    measure.cost = weights.length * measure.length + weights.rotation * measure.rotation;
    return measure;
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
