#include "planners/spaces/rigid.h"

#include <string.h>

/* Turning that costs less than this share of crossing the scene hardly tells neighbours apart. */
#define LEAST_TELLING_SHARE 0.02

/* The unit ball of a sum of lengths in d_i dimensions has the product of each one's volume times d_i!, over
 * the factorial of their sum. */
static void add_measure(space *space, unsigned dimensions, double volume) {
    static const double ball_times_factorial[] = {1, 2, 2 * M_PI, 8 * M_PI};
    space->volume *= volume;
    space->unit_ball *= ball_times_factorial[dimensions];
    for (unsigned i = 0; i < dimensions; i++)
        space->unit_ball /= ++space->freedom;
}

static void add_position(space *space, metric_term *terms, size_t first) {
    double weight = space->weights.length, volume = 1;
    vec3 size = vec3_scale(box3_size(space->extent), weight);
    const double sides[] = {size.x, size.y, size.z};
    unsigned dimensions = 0;
    for (size_t i = 0; i < 3; i++) {
        volume *= sides[i] > 0 ? sides[i] : 1;
        dimensions += sides[i] > 0;
    }
    add_measure(space, dimensions, volume);
    space->diameter += vec3_length(size);
    terms[space->metric.term_count++] =
        (metric_term){robot_dimension(space->robot) == 3 ? TERM_SPACE : TERM_PLANE, (uint32_t)first, weight};
}

static void add_facing(space *space, metric_term *terms, size_t first) {
    double weight = space->weights.rotation;
    bool spatial = robot_dimension(space->robot) == 3;
    if (weight == 0)
        return;
    if (M_PI * weight > LEAST_TELLING_SHARE * space->weights.length * vec3_length(box3_size(space->extent)))
        add_measure(space, spatial ? 3 : 1, spatial ? 8 * M_PI * M_PI * pow(weight, 3) : 2 * M_PI * weight);
    space->diameter += M_PI * weight;
    terms[space->metric.term_count++] =
        (metric_term){spatial ? TERM_QUATERNION : TERM_ANGLE, (uint32_t)first, weight};
}

bool rigid_open(space *space, arena *arena) {
    const robot *robot = space->robot;
    metric_term *terms = arena_new(arena, metric_term, 2 * robot_member_count(robot));
    space->stride = robot->width + robot_member_count(robot);
    space->volume = space->unit_ball = 1;
    space->metric = (metric){terms, 0, true};
    for (size_t i = 0; terms && i < robot_member_count(robot); i++) {
        const struct robot *member = robot_member(robot, i);
        add_position(space, terms, i * member->width);
        if (robot_has_heading(member))
            add_facing(space, terms, i * member->width + robot_dimension(robot));
        space->metric.exact &= !robot_has_wheels(member);
        space->directed |= !member->reverse;
    }
    space->freedom += space->freedom == 0;
    return terms != NULL;
}

static void sample_facing(const robot *member, rng *rng, double *own) {
    bool turns = robot_has_heading(member);
    if (member->kind == ROBOT_SPATIAL)
        pose3_store((pose3){{own[0], own[1], own[2]}, turns ? quaternion_random(rng) : UNTURNED}, own);
    else
        own[2] = turns ? rng_between(rng, -M_PI, M_PI) : 0;
}

/* The boundary holds a planar robot's body, so an origin that lies outside the body may be beyond it. */
static box3 origin_range(const space *space, const robot *member) {
    box2 body = chain_box(member->body.outline);
    if (member->kind == ROBOT_SPATIAL || body_is_round(&member->body) || box_holds(body, (vec2){0, 0}))
        return space->extent;
    return box3_grown(space->extent, member->reach);
}

void rigid_sample(const space *space, rng *rng, double *state) {
    for (size_t i = 0; i < robot_member_count(space->robot); i++) {
        const robot *member = robot_member(space->robot, i);
        box3 range = origin_range(space, member);
        double *own = state + i * member->width;
        own[0] = rng_between(rng, range.min.x, range.max.x);
        own[1] = rng_between(rng, range.min.y, range.max.y);
        if (member->kind == ROBOT_SPATIAL)
            own[2] = rng_between(rng, range.min.z, range.max.z);
        sample_facing(member, rng, own);
    }
}

/* Wheels arrive most cheaply facing along the way that they came. */
static void face_on_arrival(const robot *member, const double *near, double *own) {
    vec2 way = vec_sub(pose_of(own).at, pose_of(near).at);
    if (!robot_has_wheels(member) || vec_length(way) == 0)
        return;
    bool backs = member->reverse && vec_dot(way, vec_heading(near[2])) < 0;
    own[2] = backs ? atan2(-way.y, -way.x) : atan2(way.y, way.x);
}

bool rigid_sample_goal(const space *space, const target *goal, const double *near, rng *rng, double *state) {
    memcpy(state, goal->at, space->robot->width * sizeof(double));
    if (near)
        target_face_like(goal, space->robot, near, state);
    for (size_t i = 0; goal->open >> i; i++) {
        const robot *member = robot_member(space->robot, i);
        if ((goal->open >> i & 1) && near)
            face_on_arrival(member, near + i * member->width, state + i * member->width);
        else if (goal->open >> i & 1)
            sample_facing(member, rng, state + i * member->width);
    }
    return true;
}

double direct_distance(const space *space, const double *from, const double *to) {
    return metric_distance(&space->metric, from, to);
}

void direct_steer(const space *space, const double *from, const double *to, double share, double *state) {
    steps_of(space->robot)->blend(space->robot, from, to, share, state);
}

/* A step of about half a turn, whose direction would be in doubt, is made in two. */
bool direct_trace(const space *space, const double *from, const double *to, path *path, arena *arena) {
    double halfway[MOST_WIDTH];
    const step_rules *steps = steps_of(space->robot);
    path_measure step = {0};
    for (size_t i = 0; i < robot_member_count(space->robot); i++) {
        const robot *member = robot_member(space->robot, i);
        path_measure own = {0};
        steps_of(member)->measure(member, from + i * member->width, to + i * member->width, &own);
        step.rotation = greater(step.rotation, own.rotation);
    }
    if (step.rotation < M_PI - 1e-6)
        return path_push(path, space->robot, to, arena);
    steps->blend(space->robot, from, to, 0.5, halfway);
    return path_push(path, space->robot, halfway, arena) && path_push(path, space->robot, to, arena);
}
