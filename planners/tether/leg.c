#include "planners/tether/leg.h"

#include "planners/tether/lay.h"
#include "planners/tether/search.h"

#define WEDGED "an end is free, but wedged where the robot or its cable has no room to spare"

typedef struct {
    reel reel;
    mover robot;
    foothold ties[2];   /* the start and the goal in the cable's mesh */
    foothold stands[2]; /* and in the robot's */
    cable at_start;
    plan *result;
} outing;

static bool report_cable(const outing *outing, cable at_goal) {
    arena *arena = outing->robot.arena;
    plan *result = outing->result;
    path line = {0};
    if (!reel_taut_line(&outing->reel, at_goal, &outing->ties[1], &line))
        return false;
    size_t count = line.count > 1 ? line.count : 2;
    result->cable = (chain){arena_new(arena, vec2, count), count};
    for (size_t i = 0; result->cable.points && i < count; i++)
        result->cable.points[i] = line.items[i < line.count ? i : 0].at;
    return result->cable.points &&
           sweep_path(outing->robot.terrain, &cable_body, line.items, line.count, arena).owner == OWNER_NONE;
}

/* Every path comes through here: it is taken if the cable holds along the very line that is returned. */
static bool take_if_it_holds(outing *outing) {
    plan *result = outing->result;
    cable cable = outing->at_start;
    if (!reel_carry(&outing->reel, &cable, &result->path, &outing->ties[1]) || !report_cable(outing, cable))
        return false;
    result->status = PLAN_FOUND;
    return true;
}

/* This needs no mesh for the robot, and so serves a gap that it fits exactly. */
static bool try_straight(outing *outing) {
    vec2 start = outing->ties[0].at, goal = outing->ties[1].at;
    path *line = &outing->result->path;
    outing->result->motion_checks++;
    return mover_runs_clear(&outing->robot, start, goal) &&
           path_extend(line, (pose){start, 0}, outing->robot.arena) &&
           path_extend(line, (pose){goal, 0}, outing->robot.arena) && take_if_it_holds(outing);
}

static bool try_way(outing *outing, const point_array *way) {
    return mover_spell_out(&outing->robot, outing->stands, way, &outing->result->path) &&
           take_if_it_holds(outing);
}

static bool prepare_search(outing *outing, tether_trip *trip) {
    const tether_range *range = &outing->reel.map->range;
    *trip = (tether_trip){outing->stands[0].site, outing->stands[1].site, outing->at_start,
                          .tie = outing->ties[1]};
    site start;
    return range_site(range, trip->start.at, &start) && reel_drag(&outing->reel, &trip->cable, start) &&
           range_site(range, trip->goal.at, &trip->goal_for_cable);
}

/* The shortest way of all is the answer if the cable allows it, as it mostly does. */
static void go_round_corners(outing *outing) {
    plan *result = outing->result;
    point_array way = {0};
    tether_trip trip;
    result->status = PLAN_NO_PATH;
    if (!mover_shortest_way(&outing->robot, outing->stands[0].site, outing->stands[1].site, &way) ||
        try_way(outing, &way))
        return;
    if (!prepare_search(outing, &trip))
        *result = (plan){PLAN_NOT_FOUND, WEDGED};
    else if (tether_search(&outing->reel, &trip, &way) && !try_way(outing, &way))
        *result = (plan){PLAN_NOT_FOUND, "the cable failed the final check", .stopped_at_gate = true};
}

static bool is_within_circle(const tether_range *range, vec2 place) {
    return vec_distance(range->base.at, place) * range->cable.frame.scale <= range->limit;
}

/* What lies outside the circle may lie outside the meshes too. */
static foothold tie_at(const reel *reel, vec2 place) {
    return is_within_circle(&reel->map->range, place) ? mover_foothold(&reel->end, place)
                                                      : (foothold){.at = place};
}

static void go_to(outing *outing, vec2 goal) {
    const mover *robot = &outing->robot;
    outing->ties[1] = tie_at(&outing->reel, goal);
    if (!outing->ties[1].found) {
        bool could_be_tied =
            is_within_circle(&outing->reel.map->range, goal) &&
            sweep_pose(robot->terrain, &cable_body, (pose){goal, 0}, robot->arena) == OWNER_NONE;
        outing->result->status = could_be_tied ? PLAN_NOT_FOUND : PLAN_NO_PATH;
        return;
    }
    if (try_straight(outing))
        return;
    for (size_t i = 0; i < 2; i++)
        outing->stands[i] = mover_foothold(robot, outing->ties[i].at);
    if (outing->stands[0].found && outing->stands[1].found)
        go_round_corners(outing);
}

static bool refuse_base(error *err) {
    error_set(err, ERROR_INVALID,
              "the base is in a gap too narrow to plan in: round obstacles count as up to 1 %% larger");
    return fail_within(err, "/params/base");
}

bool tether_leg_plan(const query *query, const tether_map *map, tether_leg *leg, plan *result) {
    arena *arena = &query->work->arena;
    outing outing = {.robot = {&map->range.robot, &query->terrain, &query->recipe.robot->body, arena},
                     .result = result};
    *result = (plan){PLAN_REFUSED, .refusal = leg->refusal};
    if (map->range.base.found ? reel_open(&outing.reel, map, &query->terrain, arena)
                              : refuse_base(leg->refusal)) {
        /* A lay that is given has had the meshes made large enough for it. */
        outing.ties[0] = query->cable.count > 0 ? mover_foothold(&outing.reel.end, leg->start)
                                                : tie_at(&outing.reel, leg->start);
        if (lay_pull(&outing.reel, query, &outing.ties[0], &leg->lay, &outing.at_start, leg->refusal)) {
            *result = (plan){PLAN_NOT_FOUND, WEDGED};
            go_to(&outing, leg->goal);
        }
    }
    return !budget_stopped(arena->budget);
}
