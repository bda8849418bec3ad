/* Chooses the map that a trip is planned on: the roadmap, or one that knows of the overlay. */
#include "planners/tether/plan.h"

#include "planners/tether/lay.h"
#include "planners/tether/leg.h"

#include <string.h>

/* It has no stored classes. NULL if the budget stopped. */
static const tether_map *make_map(const query *query, box2 also, arena *arena) {
    tether_map *map = arena_zeroed(arena, tether_map, 1);
    return map && range_build(&map->range, query->scene, &query->terrain, &query->recipe, also, arena) ? map
                                                                                                       : NULL;
}

static const void *write_note(const void *query, arena *arena) {
    return make_map(query, BOX_EMPTY, arena);
}

static chain hull_of(const path *lay, const path *line, arena *arena) {
    vec2 *points = arena_new(arena, vec2, lay->count + line->count);
    for (size_t i = 0; points && i < lay->count + line->count; i++)
        points[i] = i < lay->count ? lay->items[i].at : line->items[i - lay->count].at;
    return points ? convex_hull(points, lay->count + line->count, arena) : (chain){0};
}

static bool comes_near(chain hull, const region_edge *edge, double margin) {
    double enter = 0, leave = 1;
    for (size_t i = 0; i < hull.count; i++) {
        vec2 corner = hull.points[i];
        vec2 outward = vec_right(vec_unit(vec_sub(hull.points[ring_next(i, hull.count)], corner)));
        if (!interval_narrow(vec_dot(vec_sub(edge->a, corner), outward) - margin - edge->radius,
                             vec_dot(vec_sub(edge->b, corner), outward) - margin - edge->radius, &enter,
                             &leave))
            return false;
    }
    return true;
}

/* All that the robot and its cable sweep is within the hull of the lay and the path, or just beside it. */
static bool misses_overlay(const query *query, const path *lay, const path *line) {
    arena *arena = &query->work->arena;
    chain hull = hull_of(lay, line, arena);
    if (!hull.points)
        return false;
    const body *body = &query->recipe.robot->body;
    double margin = body->reach + body->pad + 3 * query->terrain.slack;
    box2 box = box_grown(chain_box(hull), margin);
    terrain overlay_alone = {{query->terrain.layers[1]}, query->terrain.slack};
    terrain_search search;
    terrain_search_start(&search, &overlay_alone, box_center(box), box_center(box),
                         vec_scale(box_size(box), 0.5));
    size_t steps = 0;
    for (const region_edge *edge; (edge = terrain_search_next(&search));)
        if (!budget_ok_every(arena->budget, 64, steps++) || comes_near(hull, edge, margin))
            return false;
    return true;
}

/* Obstacles only ever lengthen a cable, and open no new way. So an answer among fewer of them stands, if
 * it misses the rest. */
static bool still_stands(const query *query, const path *lay, const plan *result) {
    return result->status == PLAN_REFUSED ||
           (result->status == PLAN_FOUND && misses_overlay(query, lay, &result->path)) ||
           (result->status == PLAN_NO_PATH && misses_overlay(query, lay, &(path){0}));
}

static bool plan_among(const query *asked, tether_leg *leg, plan *result) {
    if (!asked->overlay || asked->overlay->count == 0)
        return tether_leg_plan(asked, asked->map, leg, result);
    query fewer = *asked;
    fewer.overlay = asked->overlay->lasting_part;
    fewer.terrain = terrain_of(fewer.scene, fewer.overlay);
    bool worth_trying = asked->cable.count == 0 || misses_overlay(asked, &leg->lay, &(path){0});
    if (worth_trying && plan_among(&fewer, leg, result) && still_stands(asked, &leg->lay, result))
        return true;
    if (budget_stopped(asked->work->arena.budget))
        return false;
    const tether_map *map =
        overlay_note_for(asked->overlay, recipe_key(&asked->recipe, asked->scene->geometry), write_note,
                         asked, asked->work->arena.budget);
    return map && tether_leg_plan(asked, map, leg, result);
}

static bool plan_line(const query *query, vec2 start, vec2 goal, plan *result) {
    arena *arena = &query->work->arena;
    tether_leg leg = {start, goal, .refusal = arena_new(arena, error, 1)};
    *result = (plan){PLAN_REFUSED, .refusal = leg.refusal};
    if (!leg.refusal)
        return false;
    if ((query->overlay &&
         !base_check(query->recipe.point, query->scene, query->overlay, arena, leg.refusal)) ||
        !lay_read(query, start, &leg.lay, leg.refusal))
        return !budget_stopped(arena->budget);
    box2 laid = box_with(chain_box(query->cable), start);
    if (query->cable.count == 0 || range_covers(&((const tether_map *)query->map)->range, laid))
        return plan_among(query, &leg, result);
    /* No real cable lies so far out, but slack that is drawn there may go round something. */
    const tether_map *wider = make_map(query, laid, arena);
    return wider && tether_leg_plan(query, wider, &leg, result);
}

bool tether_plan(const query *query, const double *from, const target *to, plan *result) {
    const robot *robot = query->recipe.robot;
    pose start = pose_of(from);
    spot goal = target_spot(to, robot);
    if (!plan_line(query, start.at, goal.pose.at, result))
        return false;
    if (result->status != PLAN_FOUND || !robot_has_heading(robot))
        return true;
    result->path.items[0].heading = start.heading;
    return path_drive_along(&result->path, robot, &goal, query->weights, &query->work->arena);
}

/* A source that no cable gets to has no paths. It does not spoil the other rows, as a refusal would. */
bool tether_costs(const query *query, const matrix_ends *ends, double *costs) {
    arena *arena = &query->work->arena;
    for (size_t row = 0; query->cable.count == 0 && row < ends->source_count; row++) {
        arena_mark mark = arena_here(arena);
        vec2 source = pose_of(ends->sources[row].at).at;
        plan stay;
        if (!budget_ok(arena->budget) || !plan_line(query, source, source, &stay))
            return false;
        bool out_of_reach = stay.status == PLAN_REFUSED && strcmp(stay.refusal->pointer, "/start") == 0;
        for (size_t column = 0; out_of_reach && column < ends->target_count; column++)
            costs[row * ends->target_count + column] = INFINITY;
        arena_rewind(arena, mark);
    }
    return true;
}
