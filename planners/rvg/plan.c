#include "planners/rvg/plan.h"

#include "planners/rvg/core.h"
#include "planners/rvg/search.h"
#include "planners/rvg/tidy.h"

/* The heading, in radians, that a leg's ticks stand for. The ends' own are kept exactly. */
static double heading_of(const annex *annex, leg leg, pose from, pose goal) {
    const rvg_map *map = annex->probe.map;
    double heading = dial_ticks(map->dial, from.heading) == leg.heading ? from.heading
                     : dial_ticks(map->dial, goal.heading) == leg.heading
                         ? goal.heading
                         : dial_radians(map->dial, leg.heading);
    vec2 travel = vec_sub(annex_position(annex, leg.node), from.at), ahead = vec_heading(heading);
    if (!map->differential || fabs(vec_cross(ahead, travel)) <= 1e-9 * vec_length(travel))
        return heading;
    return vec_dot(ahead, travel) > 0 ? atan2(travel.y, travel.x) : atan2(-travel.y, -travel.x);
}

/* A turn of half a turn or more goes the way that the search found free, in parts. */
static bool add_turn(path *path, double turn, double heading, arena *arena) {
    pose from = path->items[path->count - 1];
    int parts = fabs(turn) < 3.14 ? 1 : fabs(turn) < 6 ? 2 : 3;
    for (int i = 1; i < parts; i++)
        if (!path_extend(path, (pose){from.at, from.heading + turn * i / parts}, arena))
            return false;
    return path_extend(path, (pose){from.at, heading}, arena);
}

static bool spell_out(const annex *annex, const route *route, spot goal, path *path) {
    arena *arena = annex->probe.arena;
    if (!path_extend(path, annex->nodes.items[0].pose, arena))
        return false;
    for (size_t i = 0; i < route->count; i++) {
        leg leg = route->items[i];
        pose from = path->items[path->count - 1];
        double heading = i + 1 < route->count ? heading_of(annex, leg, from, goal.pose)
                         : goal.has_heading   ? goal.pose.heading
                                              : from.heading;
        if (!add_turn(path, dial_angle(annex->probe.map->dial, leg.turn), heading, arena) ||
            !path_extend(path, (pose){annex_position(annex, leg.node), heading}, arena))
            return false;
    }
    return true;
}

/* One trip as it is being planned. */
typedef struct {
    const query *query;
    pose start;
    spot goal;
    plan *result;
} journey;

static probe probe_for(const query *query, terrain terrain) {
    return (probe){query->map, &query->recipe.robot->body, terrain, &query->work->arena, 0};
}

static tidier tidier_for(const journey *trip, probe *probe) {
    return (tidier){probe, trip->query->recipe.robot, trip->query->weights, !trip->goal.has_heading};
}

static bool go_directly(const journey *trip, probe *probe) {
    tidier tidier = tidier_for(trip, probe);
    hop hop;
    if (!hop_find(&tidier, trip->start, trip->goal.pose, tidier.ends_any_way, INFINITY, &hop))
        return true;
    for (size_t i = 0; i <= hop.count; i++)
        if (!path_extend(&trip->result->path, i == 0 ? trip->start : hop.poses[i - 1], probe->arena))
            return false;
    return true;
}

/* Finds the raw path among these obstacles, or leaves it empty. */
static bool find_way(const journey *trip, terrain terrain) {
    const query *query = trip->query;
    const robot *robot = query->recipe.robot;
    plan *result = trip->result;
    annex annex = {.probe = probe_for(query, terrain),
                   .linker = {query->map, &query->work->arena},
                   .may_reverse = robot->reverse || robot->drive == DRIVE_OMNI};
    route route = {0};
    result->path = (path){0};
    if (!go_directly(trip, &annex.probe))
        return false;
    if (result->path.count == 0 && !(annex_add_ends(&annex, trip->start, trip->goal) &&
                                     search_route(&annex, trip->goal, query->weights, &route)))
        return false;
    result->motion_checks += annex.probe.checks;
    result->reason =
        annex.has_tight_end
            ? "no way was found, and an end has no room to turn near it: move it, raise params.resolution, "
              "or for an omni footprint ask for the planner mms"
            : "no way was found at this resolution: raise params.resolution, or for an omni footprint "
              "ask for the planner mms, which is made for tight passages";
    return route.count == 0 || spell_out(&annex, &route, trip->goal, &result->path);
}

static bool meets_overlay(probe *probe, const path *path) {
    const pose *poses = path->items;
    for (size_t i = 1; i < path->count; i++)
        if (probe_nears_overlay(probe, poses[i - 1].at, poses[i].at) &&
            probe_overlay_step(probe, poses[i - 1], poses[i]) != OWNER_NONE)
            return true;
    return false;
}

/* The raw path decides whether the overlay calls for a second search, so that tidying is all that
 * `simplify` changes. */
static bool find_path(const journey *trip) {
    const query *query = trip->query;
    path *path = &trip->result->path;
    probe probe = probe_for(query, query->terrain);
    tidier tidier = tidier_for(trip, &probe);
    if (!find_way(trip, terrain_of(query->scene, NULL)) ||
        (meets_overlay(&probe, path) && !find_way(trip, query->terrain)) ||
        (query->simplify && path->count > 2 && !path_tidy(&tidier, path)))
        return false;
    trip->result->motion_checks += probe.checks;
    return true;
}

bool rvg_plan(const query *query, const double *from, const target *to, plan *result) {
    pose start = pose_of(from);
    spot goal = target_spot(to, query->recipe.robot);
    start.heading = angle_wrap(start.heading);
    goal.pose.heading = angle_wrap(goal.pose.heading);
    bool impossible = core_parts_ends(query->map, start, goal);
    if (!impossible && !(find_path(&(journey){query, start, goal, result}) &&
                         (result->path.count > 0 || core_proves_no_path(query, start, goal, &impossible))))
        return false;
    result->status = impossible ? PLAN_NO_PATH : result->path.count > 0 ? PLAN_FOUND : PLAN_NOT_FOUND;
    result->reason = result->status == PLAN_NOT_FOUND ? result->reason : NULL;
    return true;
}
