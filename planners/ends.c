#include "planners/ends.h"

#include "planners/nearest.h"

#include <string.h>

enum { HEADINGS = 360, ORIENTATIONS = 2000 };

static uint32_t blocker_of(const query *query, const robot *robot, const double *at) {
    arena *scratch = &query->work->arena;
    if (robot->kind != ROBOT_PLANAR)
        return steps_of(robot)->sweep(&query->terrain, robot, at, 1, scratch).owner;
    body body = end_body(query, robot);
    return sweep_pose(&query->terrain, &body, pose_of(at), scratch);
}

/* The next way for a member to face: a degree at a time to either side of its own, or in 3D at random. */
static void turn_member(const robot *member, const double *own, int tried, rng *rng, double *turned) {
    int offset = tried % 2 ? (tried + 1) / 2 : -tried / 2;
    if (member->kind == ROBOT_PLANAR)
        turned[2] = angle_wrap((round(own[2] * 180 / M_PI) + offset) * M_PI / 180);
    else
        pose3_store((pose3){pose3_of(own).at, quaternion_random(rng)}, turned);
}

/* Turns one member until `judged`, the member or its whole team, is free. Else leaves it as it was. */
static bool turn_until_free(const query *query, const robot *member, double *own, const robot *judged,
                            const double *all) {
    double given[7];
    memcpy(given, own, member->width * sizeof(double));
    rng rng = {1};
    int tries = !robot_shape_turns(member) ? 0 : member->kind == ROBOT_PLANAR ? HEADINGS : ORIENTATIONS;
    for (int tried = 0; tried < tries && budget_ok_every(query->work->arena.budget, 64, (size_t)tried);
         tried++) {
        turn_member(member, given, tried, &rng, own);
        if (blocker_of(query, judged, all) == OWNER_NONE)
            return true;
    }
    memcpy(own, given, member->width * sizeof(double));
    return false;
}

static void free_member(const query *query, const robot *member, bool open, double *own) {
    if (blocker_of(query, member, own) != OWNER_NONE &&
        !(open && turn_until_free(query, member, own, member, own)) && query->snap > 0)
        nearest_free(query, member, query->snap + query->terrain.slack, own);
}

/* Each member is freed from the obstacles on its own, and then turned out of the way of the others. */
static bool set_free(const query *query, uint32_t open, double *at) {
    const robot *robot = query->recipe.robot;
    size_t width = robot_member(robot, 0)->width;
    for (size_t i = 0; i < robot_member_count(robot); i++)
        free_member(query, robot_member(robot, i), open >> i & 1, at + i * width);
    uint32_t owner = blocker_of(query, robot, at);
    for (size_t i = 0; owner == OWNER_SELF && i < robot->member_count; i++)
        if ((open >> i & 1) && turn_until_free(query, &robot->members[i], at + i * width, robot, at))
            return true;
    return owner == OWNER_NONE;
}

uint32_t end_settle(const query *query, target *end, const double *hint) {
    const robot *robot = query->recipe.robot;
    if (!end->at)
        return OWNER_NONE;
    double *at = arena_copy(&query->work->arena, end->at, robot->width, sizeof(double));
    if (!at)
        return OWNER_UNDECIDED;
    if (hint)
        target_face_like(end, robot, hint, at);
    end->at = at;
    uint32_t owner = blocker_of(query, robot, at);
    return owner == OWNER_NONE || set_free(query, end->open, at) ? OWNER_NONE : owner;
}

static void explain(const query *query, const char *field, refusal *refusal) {
    const robot *robot = query->recipe.robot;
    error_code code = strcmp(field, "start") == 0 ? ERROR_START_BLOCKED : ERROR_GOAL_BLOCKED;
    const obstacle *obstacle = obstacle_owning(query->scene, query->overlay, refusal->owner);
    const char *advice = refusal->has_nearest           ? "use nearest_free, or allow a snap"
                         : robot->kind == ROBOT_PLANAR  ? "no free place for it was found"
                         : robot->kind == ROBOT_LINKAGE ? "move it"
                                                        : "move it, or allow a snap";
    if (refusal->owner == OWNER_SELF)
        error_set(&refusal->error, code, "at %s %s", field,
                  robot->kind == ROBOT_TEAM ? "two members of the team overlap; move them apart"
                                            : "the chain crosses itself; lay its links apart");
    else if (!obstacle)
        error_set(&refusal->error, code, "at %s the robot%s; %s", field,
                  query->scene->dimension == 3 ? "'s origin is out of bounds" : " is not inside the boundary",
                  advice);
    else if (obstacle->id)
        error_set(&refusal->error, code, "at %s the robot overlaps \"%.100s\"; %s", field, obstacle->id,
                  advice);
    else
        error_set(&refusal->error, code, "at %s the robot overlaps obstacle %u; %s", field, refusal->owner,
                  advice);
}

void end_refuse(const query *query, const target *end, uint32_t owner, const char *field, refusal *refusal) {
    const robot *robot = query->recipe.robot;
    refusal->owner = owner;
    if (robot->kind == ROBOT_PLANAR) {
        double nearest[] = {end->at[0], end->at[1], end->at[2]};
        refusal->has_nearest = nearest_free(query, robot, INFINITY, nearest);
        refusal->nearest = pose_of(nearest);
    }
    explain(query, field, refusal);
    error_nest(&refusal->error, "/%s", field);
}
