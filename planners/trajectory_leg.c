#include "planners/trajectory_leg.h"

#include "planners/trajectory.h"

/* The share of its acceleration that a car may spend on keeping to an arc. */
#define SIDEWAYS 0.5

/* What one member or joint does in a step, for each unit of the step's share. */
typedef struct {
    limits limits;
    vec3 velocity[2]; /* at the start and the end */
    vec3 spin;
    bool curved, differential;
} stride;

static size_t mover_count(const robot *robot) {
    return robot->kind == ROBOT_LINKAGE ? robot->width / 2 : robot_member_count(robot);
}

/* A member's own limits go before its team's. */
static limits limits_of(const robot *robot, const struct robot *member) {
    limits own = member->limits, shared = robot->limits;
    return (limits){own.speed > 0 ? own.speed : shared.speed,
                    own.acceleration > 0 ? own.acceleration : shared.acceleration,
                    own.turn_speed > 0 ? own.turn_speed : shared.turn_speed,
                    own.turn_acceleration > 0 ? own.turn_acceleration : shared.turn_acceleration};
}

bool trajectory_check_limits(const robot *robot, error *err) {
    for (size_t i = 0; i < robot_member_count(robot); i++) {
        limits limits = limits_of(robot, robot_member(robot, i));
        bool turns = robot_has_heading(robot_member(robot, i));
        if (!(limits.speed > 0 && limits.acceleration > 0 &&
              (!turns || (limits.turn_speed > 0 && limits.turn_acceleration > 0))))
            return fail(err, ERROR_INVALID, "a trajectory needs the robot's limits: speed%s",
                        turns ? ", acceleration, turn_speed and turn_acceleration" : " and acceleration");
    }
    return true;
}

static stride stride_of(const robot *robot, size_t index, const leg *leg) {
    const struct robot *member = robot_member(robot, index);
    size_t at = index * (robot->kind == ROBOT_LINKAGE ? 2 : member->width);
    const double *from = leg->from + at, *to = leg->to + at;
    stride result = {limits_of(robot, member), .differential = member->drive == DRIVE_DIFFERENTIAL};
    if (member->kind == ROBOT_SPATIAL) {
        flight step = flight_between(pose3_of(from), pose3_of(to));
        result.velocity[0] = result.velocity[1] = step.travel;
        result.spin = vec3_scale(step.axis, step.turn);
        return result;
    }
    glide step = member->kind == ROBOT_PLANAR ? step_glide(member, from, to)
                                              : (glide){.travel = {to[0] - from[0], to[1] - from[1]}};
    for (size_t end = 0; end < 2; end++) {
        vec2 way =
            step.curved
                ? vec_scale(vec_turn(vec_unit(step.travel), vec_heading((end ? 0.5 : -0.5) * step.turn)),
                            glide_length(&step))
                : step.travel;
        result.velocity[end] = (vec3){way.x, way.y, 0};
    }
    result.spin.z = step.turn;
    result.curved = step.curved;
    return result;
}

/* value / limit, where a limit that is not given is never met. */
static double share_of(double value, double limit) {
    return value == 0 ? 0 : value / limit;
}

leg leg_between(const robot *robot, const double *from, const double *to) {
    leg result = {from, to};
    double effort = 0;
    for (size_t i = 0; i < mover_count(robot); i++) {
        stride own = stride_of(robot, i, &result);
        double length = vec3_length(own.velocity[0]), turn = vec3_length(own.spin);
        double sideways = own.curved ? sqrt(length * turn / (SIDEWAYS * own.limits.acceleration)) : 0;
        double forwards = own.limits.acceleration * (own.curved ? sqrt(1 - SIDEWAYS * SIDEWAYS) : 1);
        result.span = greater(greater(result.span, sideways), greater(share_of(length, own.limits.speed),
                                                                      share_of(turn, own.limits.turn_speed)));
        effort = greater(effort,
                         greater(share_of(length, forwards), share_of(turn, own.limits.turn_acceleration)));
    }
    result.most_gain = share_of(result.span, effort);
    return result;
}

static double change_between(vec3 before, const leg *first, vec3 after, const leg *second) {
    return vec3_distance(vec3_scale(before, 1 / first->span), vec3_scale(after, 1 / second->span));
}

double legs_jolt(const robot *robot, const leg *before, const leg *after) {
    double jolt = 0;
    for (size_t i = 0; i < mover_count(robot); i++) {
        stride first = stride_of(robot, i, before), second = stride_of(robot, i, after);
        if (first.differential && (first.spin.z == 0) != (second.spin.z == 0))
            return INFINITY;
        double acceleration = first.limits.acceleration * (first.curved || second.curved ? 1 - SIDEWAYS : 1);
        jolt = greater(jolt, share_of(change_between(first.velocity[1], before, second.velocity[0], after),
                                      acceleration));
        jolt = greater(jolt, share_of(change_between(first.spin, before, second.spin, after),
                                      first.limits.turn_acceleration));
    }
    return jolt;
}
