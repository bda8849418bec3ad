/* One trip, from its ends to a path that the robot can drive. */
#include "geometry/sweep/sweep.h"
#include "planners/visibility/detour.h"

static bool try_run(const query *query, vec2 from, vec2 to, plan *result) {
    result->motion_checks++;
    return runs_clear(query, from, to);
}

static bool add_waypoint(const query *query, vec2 at, plan *result) {
    return path_extend(&result->path, (pose){at, 0}, &query->work->arena);
}

/* Drops the waypoint by which an end entered the mesh, where the robot can do without it. */
static void skip_entrance(const query *query, size_t index, plan *result) {
    path *path = &result->path;
    if (index == 0 || index + 1 >= path->count ||
        !try_run(query, path->items[index - 1].at, path->items[index + 1].at, result))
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

/* For where the mesh is too coarse: takes the straight run if it is free. */
static bool runs_straight(const query *query, const vec2 ends[2], plan *result) {
    if (!try_run(query, ends[0], ends[1], result))
        return false;
    if (add_waypoint(query, ends[0], result) && add_waypoint(query, ends[1], result))
        result->status = PLAN_FOUND;
    return true;
}

/* Whether the trip needs no search, because an end is off the mesh and it runs straight or is given up. */
static bool settled_at_once(const query *query, const vec2 ends[2], bool entered, const entrance entrances[2],
                            plan *result) {
    bool off_mesh = !entered || entrances[0].is_waypoint || entrances[1].is_waypoint;
    result->reason =
        "an end is free, but wedged where the robot has no room to spare: lower params.arc_tolerance";
    return (off_mesh && runs_straight(query, ends, result)) || !entered;
}

static bool find_way(const visibility_map *map, site start, site goal, point_array *way, workspace *work) {
    if (sight_between(&map->mesh, start, goal.at))
        return true;
    sight sight = {0};
    gateway gateways[] = {{.other_end = goal.at}, {.other_end = start.at}};
    return array_reserve(&work->arena, &sight.points, 1024) &&
           find_portals(map, start, &sight, &gateways[0].portals, &work->arena) &&
           find_portals(map, goal, &sight, &gateways[1].portals, &work->arena) &&
           (!map->labels.complete || way_by_labels(map, gateways, way, work)) &&
           (way->count > 0 || way_by_search(&map->graph, gateways, way, &work->arena));
}

static bool plan_on_roadmap(const query *query, const vec2 ends[2], plan *result) {
    const visibility_map *map = query->map;
    entrance entrances[2] = {0};
    bool entered =
        find_entrance(query, ends[0], &entrances[0]) && find_entrance(query, ends[1], &entrances[1]);
    if (settled_at_once(query, ends, entered, entrances, result))
        return true;
    site start = entrances[0].site, goal = entrances[1].site;
    result->status = PLAN_NO_PATH;
    point_array way = {0};
    return mesh_component(&map->mesh, start.triangle) != mesh_component(&map->mesh, goal.triangle) ||
           (find_way(map, start, goal, &way, query->work) && spell_out(query, ends, entrances, &way, result));
}

static bool plan_round_overlay(const query *query, const vec2 ends[2], plan *result) {
    const detours *detours = detours_for(query);
    if (!detours)
        return false;
    *result = (plan){.status = PLAN_NOT_FOUND, .motion_checks = result->motion_checks};
    detour_end found[2] = {0};
    bool entered = detour_entrance(query, detours, ends[0], &found[0]) &&
                   detour_entrance(query, detours, ends[1], &found[1]);
    const entrance entrances[] = {found[0].in_map, found[1].in_map};
    if (settled_at_once(query, ends, entered, entrances, result))
        return true;
    result->status = PLAN_NO_PATH;
    point_array way = {0};
    bool exists;
    return way_by_detour(query, detours, found, &way, &exists) &&
           (!exists || spell_out(query, ends, entrances, &way, result));
}

/* Even a touch counts: a closure may fill a doorway exactly, and the path graze the jamb. */
static bool misses_overlay(const query *query, plan *result) {
    terrain overlay_alone = {{query->terrain.layers[1]}, query->terrain.slack};
    body wider = query->recipe.robot->body;
    wider.pad += 3 * overlay_alone.slack;
    for (size_t i = 1; i < result->path.count; i++, result->motion_checks++)
        if (sweep_step(&overlay_alone, &wider, result->path.items[i - 1], result->path.items[i],
                       &query->work->arena) != OWNER_NONE)
            return false;
    return true;
}

/* A best path among fewer obstacles that misses the rest is still the best, and obstacles open no new way. */
static bool plan_among(const query *asked, const vec2 ends[2], plan *result) {
    if (!asked->terrain.layers[1])
        return plan_on_roadmap(asked, ends, result);
    query fewer = *asked;
    fewer.overlay = asked->overlay->lasting_part;
    fewer.terrain = terrain_of(fewer.scene, fewer.overlay);
    return plan_among(&fewer, ends, result) &&
           (result->status == PLAN_NO_PATH ||
            (result->status == PLAN_FOUND && misses_overlay(asked, result)) ||
            plan_round_overlay(asked, ends, result));
}

static bool plan_line(const query *query, const vec2 ends[2], plan *result) {
    if (!plan_among(query, ends, result))
        return false;
    if (result->status == PLAN_NO_PATH)
        runs_straight(query, ends, result);
    return true;
}

bool visibility_plan(const query *query, const double *from, const target *to, plan *result) {
    const robot *robot = query->recipe.robot;
    pose start = pose_of(from);
    spot goal = target_spot(to, robot);
    if (!plan_line(query, (vec2[]){start.at, goal.pose.at}, result))
        return false;
    if (result->status != PLAN_FOUND || !robot_has_heading(robot))
        return true;
    result->path.items[0].heading = start.heading;
    return path_drive_along(&result->path, robot, &goal, query->weights, &query->work->arena);
}
