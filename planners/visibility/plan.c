/* One trip, from its ends to a path that the robot can drive. */
#include "geometry/sweep.h"
#include "planners/visibility/map.h"

static bool runs_clear(const query *query, vec2 from, vec2 to, plan *result) {
    result->motion_checks++;
    return sweep_step(&query->terrain, &query->recipe.robot->body, (pose){from, 0}, (pose){to, 0},
                      &query->work->arena) == OWNER_NONE;
}

static bool add_waypoint(const query *query, vec2 at, plan *result) {
    return path_extend(&result->path, (pose){at, 0}, &query->work->arena);
}

/* Drops the waypoint by which an end entered the mesh, where the robot can do without it. */
static void skip_entrance(const query *query, size_t index, plan *result) {
    path *path = &result->path;
    if (index == 0 || index + 1 >= path->count ||
        !runs_clear(query, path->items[index - 1].at, path->items[index + 1].at, result))
        return;
    for (path->count--; index < path->count; index++)
        path->items[index] = path->items[index + 1];
}

static bool spell_out(const query *query, const vec2 ends[2], const entrance entrances[2],
                      const point_array *way, plan *result) {
    const frame *frame = &((const visibility_map *)query->map)->frame;
    point last = entrances[0].site.at, goal = entrances[1].site.at;
    if (!array_reserve(&query->work->arena, &result->path, way->count + 4) ||
        !add_waypoint(query, ends[0], result) ||
        (entrances[0].is_waypoint && !add_waypoint(query, frame_to_metres(frame, point_vec(last)), result)))
        return false;
    for (size_t i = 0; i < way->count; i++) {
        if (orient(last, way->items[i], i + 1 < way->count ? way->items[i + 1] : goal) == 0)
            continue;
        last = way->items[i];
        if (!add_waypoint(query, frame_to_metres(frame, point_vec(last)), result))
            return false;
    }
    if ((entrances[1].is_waypoint && !add_waypoint(query, frame_to_metres(frame, point_vec(goal)), result)) ||
        !add_waypoint(query, ends[1], result))
        return false;
    if (entrances[1].is_waypoint && result->path.count > 2)
        skip_entrance(query, result->path.count - 2, result);
    if (entrances[0].is_waypoint)
        skip_entrance(query, 1, result);
    result->status = PLAN_FOUND;
    return true;
}

static bool plan_line(const query *query, const vec2 ends[2], plan *result) {
    const visibility_map *map = query->map;
    entrance entrances[2] = {0};
    bool entered = find_entrance(query, &map->frame, &map->mesh, ends[0], &entrances[0]) &&
                   find_entrance(query, &map->frame, &map->mesh, ends[1], &entrances[1]);
    if ((!entered || entrances[0].is_waypoint || entrances[1].is_waypoint) &&
        runs_clear(query, ends[0], ends[1], result)) {
        result->status = PLAN_FOUND;
        return add_waypoint(query, ends[0], result) && add_waypoint(query, ends[1], result);
    }
    result->reason =
        "an end is free, but wedged where the robot has no room to spare: lower params.arc_tolerance";
    if (!entered)
        return true;
    site start = entrances[0].site, goal = entrances[1].site;
    if (mesh_component(&map->mesh, start.triangle) != mesh_component(&map->mesh, goal.triangle)) {
        result->status = PLAN_NO_PATH;
        return true;
    }
    point_array way = {0};
    if (!sight_between(&map->mesh, start, goal.at)) {
        if (map->labels.complete && !way_by_labels(map, start, goal, &way, query->work))
            return false;
        if (way.count == 0 && !way_by_search(map, start, goal, &way, &query->work->arena))
            return false;
    }
    return spell_out(query, ends, entrances, &way, result);
}

bool visibility_plan(const query *query, pose start, spot goal, plan *result) {
    const robot *robot = query->recipe.robot;
    if (!plan_line(query, (vec2[]){start.at, goal.pose.at}, result))
        return false;
    if (result->status != PLAN_FOUND || !robot_has_heading(robot))
        return true;
    result->path.items[0].heading = start.heading;
    return path_drive_along(&result->path, robot, &goal, query->weights, &query->work->arena);
}
