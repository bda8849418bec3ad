#include "planners/mms/mms.h"

#include "planners/mms/map.h"
#include "planners/spaces/route.h"

#include <string.h>

static bool archive_map(void *bytes, archive *archive, arena *arena) {
    mms_map *map = bytes;
    archive_value(archive, map->count);
    for (size_t i = 0; i < map->count && i < COUNT_OF(map->atlases); i++)
        atlas_archive(archive, &map->atlases[i], arena);
    return archive->mode != ARCHIVE_READ || !budget_stopped(arena->budget);
}

/* A vertex for each cell, at its heart. A member's atlas says nothing of the other member, which is shown
 * at the same pose. */
static bool view_atlas(const atlas *atlas, const recipe *recipe, graph_view *view, arena *arena) {
    uint32_t first = (uint32_t)view->vertices.count;
    for (const layer *own = atlas->layers.items; own < atlas->layers.items + atlas->layers.count; own++)
        for (uint32_t cell = 0; cell < own->cell_count; cell++) {
            pose shown[2] = {{own->hearts[cell].at, own->heading}, {own->hearts[cell].at, own->heading}};
            if (!path_push(&view->vertices, recipe->robot, (const double *)shown, arena))
                return false;
        }
    for (const bridge *own = atlas->bridges.items; own < atlas->bridges.items + atlas->bridges.count; own++) {
        double cost = 0;
        pose at = own->ends[0].pose;
        for (uint32_t i = 0; i <= own->bend_count; i++) {
            pose next = i < own->bend_count ? atlas->bends.items[own->first_bend + i] : own->ends[1].pose;
            cost += step_cost(recipe->weights, at, next);
            at = next;
        }
        if (!array_push(arena, &view->edges,
                        (graph_edge){first + own->ends[0].cell, first + own->ends[1].cell, cost}))
            return false;
    }
    return true;
}

static bool view_graph(const void *bytes, const recipe *recipe, graph_view *view, arena *arena) {
    const mms_map *map = bytes;
    return view_atlas(&map->atlases[0], recipe, view, arena) &&
           view_atlas(&map->atlases[1], recipe, view, arena);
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
                    "The evenly spaced headings that are explored first. More are added where needed.", 16, 4,
                    1024, PARAMETER_WHOLE},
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
    .graph = view_graph,
    .searches_long = true,
    .plan = plan_trip,
};
