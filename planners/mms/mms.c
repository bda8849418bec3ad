#include "planners/mms/mms.h"

#include "planners/mms/map.h"
#include "planners/spaces/route.h"

static bool archive_map(void *bytes, archive *archive, arena *arena) {
    mms_map *map = bytes;
    archive_value(archive, map->count);
    for (size_t i = 0; i < map->count && i < COUNT_OF(map->atlases); i++)
        atlas_archive(archive, &map->atlases[i], arena);
    return archive->mode != ARCHIVE_READ || !budget_stopped(arena->budget);
}

static bool plan_alone(const query *query, const double *start, const target *goal, effort *effort,
                       plan *result) {
    solo found = {0};
    if (!solo_plan(query, 0, pose_of(start), target_spot(goal, query->recipe.robot), effort, &found))
        return false;
    result->status = found.status;
    result->path = found.way.poses;
    return true;
}

static bool finish(space *space, const query *query, const target *goal, plan *result) {
    arena *arena = &query->work->arena;
    state_route route = {0};
    for (size_t i = 0; i < result->path.count; i++) {
        const double *state = space_state_of(space, path_at(&result->path, space->robot, i), arena);
        if (!state || !array_push(arena, &route, state))
            return false;
    }
    return route_finish(space, query, route, goal, result);
}

static bool plan_trip(const query *query, const double *start, const target *goal, plan *result) {
    arena *arena = &query->work->arena;
    space space;
    const double *from = space_open_for(&space, query) ? space_state_of(&space, start, arena) : NULL;
    if (!from || !route_try_direct(&space, query, from, goal, result))
        return false;
    if (result->status == PLAN_FOUND)
        return true;
    effort effort = effort_start(query->scene, ~(uint64_t)query->recipe.parameters[MMS_SEED], arena);
    bool done =
        (space.robot->kind == ROBOT_TEAM ? pair_plan : plan_alone)(query, start, goal, &effort, result);
    effort_end(&effort);
    result->samples = effort.manifolds;
    result->motion_checks = space.motion_checks += effort.motion_checks;
    if (result->status == PLAN_NOT_FOUND)
        result->reason =
            "no way was found, though the manifolds were refined as far as they can be: a passage, "
            "or an end, needs some room to spare";
    return done && (result->status != PLAN_FOUND || finish(&space, query, goal, result));
}

static bool is_footprint(const robot *robot) {
    return robot->kind == ROBOT_PLANAR && robot->footprint.count > 0 && !robot_has_wheels(robot);
}

static bool is_pair(const robot *robot) {
    return robot->kind == ROBOT_TEAM && robot->member_count == 2 && is_footprint(&robot->members[0]) &&
           is_footprint(&robot->members[1]);
}

static bool serves(const robot *robot) {
    return is_pair(robot) || (is_footprint(robot) && robot_shape_turns(robot));
}

static const parameter parameters[] = {
    [MMS_LAYERS] = {"layers",
                    "The evenly spaced headings that are explored first: 32, or 16 for a team. More are "
                    "added where needed.",
                    NAN, 4, 1024, PARAMETER_WHOLE},
    [MMS_SEGMENTS] =
        {"segments",
         "About the most slabs that the build spends on joining components. Queries refine further.", 2000, 0,
         1e6, PARAMETER_WHOLE},
    [MMS_SEED] = {"seed", "Of the random choices in refining.", 1, 0, 0x1p53, PARAMETER_WHOLE},
};

const planner mms_planner = {
    .name = "mms",
    .guarantee = "Paths through tight passages.",
    .robots = (const char *const[]){"omni footprint", "team of two omni or translate footprints", NULL},
    .parameters = parameters,
    .parameter_count = COUNT_OF(parameters),
    .serves = serves,
    .suits = is_pair,
    .revision = 1,
    .shaped_by_drive = true,
    .map_size = sizeof(mms_map),
    .build = mms_build,
    .archive = archive_map,
    .graph = mms_view_graph,
    .searches_long = true,
    .plan = plan_trip,
};
