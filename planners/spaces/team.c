/* Rigid robots that move at once. Each makes its own motion, all covering the same share of their costs. */
#include "planners/spaces/manoeuvre.h"
#include "planners/spaces/rigid.h"

#include <string.h>

/* Enough of a space to admit and certify. */
static space member_space(const space *team, size_t index) {
    space own = *team;
    own.robot = &team->robot->members[index];
    own.rules = space_rules_for(own.robot);
    own.useful_room /= (double)team->robot->member_count;
    return own;
}

static void member_state(const robot *team, size_t index, const double *state, double *own) {
    size_t width = team->members[0].width;
    memcpy(own, state + index * width, width * sizeof(double));
    own[width] = state[team->width + index];
}

static double distance(const space *space, const double *from, const double *to) {
    if (space->metric.exact)
        return direct_distance(space, from, to);
    double cost = 0;
    for (size_t i = 0; i < space->robot->member_count; i++) {
        const robot *member = &space->robot->members[i];
        pose a = pose_of(from + 3 * i), b = pose_of(to + 3 * i);
        cost += robot_has_wheels(member) ? manoeuvre_measure(member, space->weights, a, b).cost
                                         : step_cost(space->weights, a, b);
    }
    return cost;
}

static void make_manoeuvres(const space *space, const double *from, const double *to, manoeuvre *motions) {
    for (size_t i = 0; i < space->robot->member_count; i++)
        manoeuvre_make(&motions[i], &space->robot->members[i], space->weights, pose_of(from + 3 * i),
                       pose_of(to + 3 * i));
}

static void place_members(const robot *team, const manoeuvre *motions, double share, double *state) {
    for (size_t i = 0; i < team->member_count; i++)
        pose_store(manoeuvre_at(&motions[i], &team->members[i], share), state + 3 * i);
}

static void steer(const space *space, const double *from, const double *to, double share, double *state) {
    manoeuvre motions[MOST_MEMBERS];
    if (space->metric.exact) {
        direct_steer(space, from, to, share, state);
        return;
    }
    make_manoeuvres(space, from, to, motions);
    place_members(space->robot, motions, share, state);
}

/* With wheels, a waypoint stands wherever any member's step ends. */
static bool trace(const space *space, const double *from, const double *to, path *path, arena *arena) {
    if (space->metric.exact)
        return direct_trace(space, from, to, path, arena);
    manoeuvre motions[MOST_MEMBERS];
    make_manoeuvres(space, from, to, motions);
    double waypoint[MOST_WIDTH], share = 0;
    while (share < 1) {
        double next = 1;
        for (const manoeuvre *motion = motions; motion < motions + space->robot->member_count; motion++)
            for (size_t i = 1; i < motion->count; i++)
                next = motion->shares[i] > share ? lesser(next, motion->shares[i]) : next;
        place_members(space->robot, motions, share = next, waypoint);
        if (!path_push(path, space->robot, share < 1 ? waypoint : to, arena))
            return false;
    }
    return true;
}

static bool admit(space *whole, double *state) {
    const robot *team = whole->robot;
    for (size_t i = 0; i < team->member_count; i++) {
        space own = member_space(whole, i);
        double at[8];
        memcpy(at, state + i * own.robot->width, own.robot->width * sizeof(double));
        if (!space_admit(&own, at))
            return false;
        state[team->width + i] = at[own.robot->width];
    }
    return team_stays_apart(team, state, state, whole->terrain.slack, whole->scratch->budget);
}

static bool members_stay_apart(const space *space, const double *from, const double *to) {
    const robot *team = space->robot;
    if (space->metric.exact)
        return team_stays_apart(team, from, to, space->terrain.slack, space->scratch->budget);
    arena_mark mark = arena_here(space->scratch);
    path steps = {.count = 0};
    bool apart = trace(space, from, to, &steps, space->scratch);
    for (size_t i = 0; apart && i < steps.count; i++)
        apart = team_stays_apart(team, i ? path_at(&steps, team, i - 1) : from, path_at(&steps, team, i),
                                 space->terrain.slack, space->scratch->budget);
    arena_rewind(space->scratch, mark);
    return apart;
}

static bool certify(space *whole, const double *from, const double *to) {
    for (size_t i = 0; i < whole->robot->member_count; i++) {
        space own = member_space(whole, i);
        double first[8], last[8];
        member_state(whole->robot, i, from, first);
        member_state(whole->robot, i, to, last);
        if (!space_certify(&own, first, last))
            return false;
    }
    return members_stay_apart(whole, from, to);
}

const space_rules team_space = {rigid_open, rigid_sample, rigid_sample_goal, distance,
                                steer,      admit,        certify,           trace};
