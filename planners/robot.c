#include "planners/robot.h"

#include "base/hash.h"

const char *const drive_names[DRIVE_COUNT] = {
#define X(id, name) name,
    DRIVE_LIST(X)
#undef X
};

static bool finish_planar(robot *robot, arena *arena, error *err) {
    robot->width = 3;
    robot->body = body_round(robot->radius + robot->clearance);
    if (robot->footprint.count == 0)
        return true;
    if (robot->footprint.count > MOST_FOOTPRINT_VERTICES)
        return fail(err, ERROR_TOO_LARGE, "the footprint has %zu vertices, and the limit is %d",
                    robot->footprint.count, MOST_FOOTPRINT_VERTICES);
    sound_polygon sound;
    if (!polygon_mend(&robot->footprint, 1, &sound, arena))
        return fail_spent(arena->budget, err);
    if (sound.state == POLYGON_FLAT)
        return fail(err, ERROR_INVALID,
                    "the footprint encloses no area: give three or more corners that are not in line");
    if (sound.state == POLYGON_REPAIRED)
        return fail(err, ERROR_INVALID,
                    "the footprint crosses or touches itself: list its corners in order round it");
    if (!body_polygon(&robot->body, sound.rings.items[0], robot->body.pad, arena))
        return fail_spent(arena->budget, err);
    robot->reach = robot->body.reach;
    return true;
}

static bool finish_spatial(robot *robot, arena *arena, error *err) {
    robot->width = 7;
    if (robot->solid.facet_count > MOST_ROBOT_TRIANGLES)
        return fail(err, ERROR_TOO_LARGE,
                    "the mesh has %zu triangles, and a robot's limit is %d: simplify it, or give its hull as "
                    "\"convex\"",
                    robot->solid.facet_count, MOST_ROBOT_TRIANGLES);
    if (!pieces_add(&robot->tree.set, &robot->solid, 0, true, arena) ||
        !solid_tree_index(&robot->tree, (vec3){0, 0, 0}, arena))
        return fail_spent(arena->budget, err);
    for (size_t i = 0; i < robot->tree.set.points.count; i++)
        robot->reach = greater(robot->reach, vec3_length(robot->tree.set.points.items[i]));
    return true;
}

static bool finish_team(robot *team, error *err) {
    for (size_t i = 0; i < team->member_count; i++) {
        if (team->members[i].kind != team->members[0].kind)
            return fail(err, ERROR_INVALID, "a team's members must all be planar, or all be in 3D") ||
                   fail_within(err, "/%zu", i);
        team->width += team->members[i].width;
        team->reach = greater(team->reach, team->members[i].reach);
    }
    return true;
}

bool robot_finish(robot *robot, arena *arena, error *err) {
    if (robot->kind == ROBOT_PLANAR)
        return finish_planar(robot, arena, err);
    if (robot->kind == ROBOT_SPATIAL)
        return finish_spatial(robot, arena, err);
    if (robot->kind == ROBOT_TEAM)
        return finish_team(robot, err);
    robot->width = 2 * linkage_joint_count(&robot->linkage);
    return true;
}

uint64_t robot_shape_hash(uint64_t seed, const robot *robot) {
    if (robot->kind == ROBOT_SPATIAL)
        return solid_hash(seed, &robot->solid);
    if (robot->kind == ROBOT_LINKAGE)
        return linkage_hash(hash_number(seed, robot->clearance), &robot->linkage);
    for (size_t i = 0; i < robot->member_count; i++)
        seed = robot_shape_hash(hash_number(seed, robot->members[i].clearance), &robot->members[i]);
    chain outline = robot->body.outline;
    seed = hash_number(seed, robot->body.pad);
    return outline.count > 0 ? hash_doubles(seed, outline.points, outline.count * sizeof(vec2)) : seed;
}

uint64_t robot_drive_hash(uint64_t seed, const robot *robot) {
    for (size_t i = 0; i < robot_member_count(robot); i++) {
        const struct robot *member = robot_member(robot, i);
        seed = hash_number(hash_string(seed, drive_names[member->drive]), member->turning_radius);
        seed = hash_number(seed, member->reverse);
    }
    return seed;
}
