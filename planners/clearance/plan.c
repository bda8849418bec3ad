#include "planners/clearance/plan.h"

#include "geometry/sweep/sweep.h"
#include "planners/clearance/crossing.h"
#include "planners/clearance/measure.h"

/* What tells the two planners apart. */
typedef struct {
    bool (*line)(const crossing *crossing, vec2_array *line, plan *result);
    /* Whether a line that is good among the fewer obstacles is still so among all. It misses them. */
    bool (*holds)(const query *all, const query *fewer, chain line);
} aim;

/* For where the diagram has no room: takes the straight run if it is free. */
static bool try_straight(const query *query, const vec2 ends[2], vec2_array *line, plan *result) {
    arena *arena = &query->work->arena;
    body body = query->recipe.robot->body;
    body.pad += query->recipe.planner->end_room * query->scene->diagonal;
    result->motion_checks++;
    if (sweep_step(&query->terrain, &body, (pose){ends[0], 0}, (pose){ends[1], 0}, arena) != OWNER_NONE)
        return !budget_stopped(arena->budget);
    result->status = PLAN_FOUND;
    return array_push(arena, line, ends[0]) && array_push(arena, line, ends[1]);
}

static bool plan_on_map(const query *query, const aim *aim, const vec2 ends[2], vec2_array *line,
                        plan *result) {
    const clearance_map *map = clearance_map_for(query);
    if (!map)
        return false;
    crossing crossing;
    *line = (vec2_array){0};
    result->status = crossing_open(&crossing, query, map, ends);
    result->reason = "an end is free, but wedged where the robot has no room to spare";
    if (result->status != PLAN_FOUND || vec_equal(ends[0], ends[1]))
        return try_straight(query, ends, line, result);
    if (!aim->line(&crossing, line, result))
        return false;
    result->status = line->count > 0 ? PLAN_FOUND : PLAN_NOT_FOUND;
    result->reason = "the only way is so tight that no line of straight runs was found through it";
    return true;
}

static terrain overlay_alone(const query *query) {
    return (terrain){{query->terrain.layers[1]}, query->terrain.slack};
}

/* Even a touch counts: a closure may fill a doorway exactly, and the line graze the jamb. */
static bool keeps_from_overlay(const query *query, chain line, double distance) {
    terrain overlay = overlay_alone(query);
    distance = greater(distance, query->recipe.robot->body.pad + 3 * overlay.slack);
    for (size_t i = 1; i < line.count; i++)
        if (!budget_ok_every(query->work->arena.budget, 256, i) ||
            terrain_near_run(&overlay, line.points[i - 1], line.points[i], distance).edge)
            return false;
    return true;
}

/* More obstacles open no new way, and make none safer or cheaper. */
static bool plan_among(const query *asked, const aim *aim, const vec2 ends[2], vec2_array *line,
                       plan *result) {
    if (!asked->terrain.layers[1])
        return plan_on_map(asked, aim, ends, line, result);
    query fewer = *asked;
    fewer.overlay = asked->overlay->lasting_part;
    fewer.terrain = terrain_of(fewer.scene, fewer.overlay);
    return plan_among(&fewer, aim, ends, line, result) &&
           (result->status == PLAN_NO_PATH ||
            (result->status == PLAN_FOUND && aim->holds(asked, &fewer, (chain){line->items, line->count})) ||
            plan_on_map(asked, aim, ends, line, result));
}

static bool plan_trip(const query *query, const aim *aim, const double *from, const target *to,
                      plan *result) {
    const robot *robot = query->recipe.robot;
    arena *arena = &query->work->arena;
    pose start = pose_of(from);
    spot goal = target_spot(to, robot);
    vec2_array line = {0};
    if (!plan_among(query, aim, (vec2[]){start.at, goal.pose.at}, &line, result) ||
        budget_stopped(arena->budget))
        return false;
    for (size_t i = 0; result->status == PLAN_FOUND && i < line.count; i++)
        if (!path_extend(&result->path, (pose){line.items[i], 0}, arena))
            return false;
    if (result->status != PLAN_FOUND || !robot_has_heading(robot))
        return true;
    result->path.items[0].heading = start.heading;
    return path_drive_along(&result->path, robot, &goal, query->weights, arena);
}

static bool is_as_safe(const query *all, const query *fewer, chain line) {
    return keeps_from_overlay(all, line, least_clearance(&fewer->terrain, 0, line, all->work->arena.budget));
}

bool voronoi_plan(const query *query, const double *start, const target *goal, plan *result) {
    return plan_trip(query, &(aim){safest_line, is_as_safe}, start, goal, result);
}

/* As far as the quadrature can tell. */
static bool is_as_cheap(const query *all, const query *fewer, chain line) {
    double radius = all->recipe.robot->radius;
    budget *budget = all->work->arena.budget;
    return keeps_from_overlay(all, line, 0) &&
           clearance_cost(&all->terrain, radius, line, budget) <=
               1.0002 * clearance_cost(&fewer->terrain, radius, line, budget);
}

bool clearance_plan(const query *query, const double *start, const target *goal, plan *result) {
    return plan_trip(query, &(aim){balanced_line, is_as_cheap}, start, goal, result);
}
