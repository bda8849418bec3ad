#include "planners/trip.h"

#include "planners/turns.h"

#include <stdio.h>

verdict trip_check(const terrain *terrain, const robot *robot, const pose *poses, size_t count,
                   arena *scratch) {
    const char *misstep = NULL;
    size_t drivable = 1;
    while (drivable < count &&
           !(misstep = step_fault(robot, poses[drivable - 1], poses[drivable], terrain->slack)))
        drivable++;
    collision found = sweep_path(terrain, &robot->body, poses, drivable, scratch);
    if (found.owner != OWNER_NONE || !misstep)
        return (verdict){found, NULL};
    return (verdict){{OWNER_NONE, drivable - 1}, misstep};
}

static bool admit_end(const query *query, spot *end, const char *field, refusal *refusal) {
    uint32_t owner = end_settle(query, end);
    if (owner != OWNER_NONE && !budget_stopped(query->work->arena.budget))
        end_refuse(query, end->pose, owner, field, refusal);
    return owner == OWNER_NONE;
}

/* The vias and then the goal. One without a heading starts from the start's. */
static spot *admit_stops(const query *query, pose start, spot goal, refusal *refusal) {
    spot *stops = arena_new(&query->work->arena, spot, query->via_count + 1);
    for (size_t i = 0; stops && i <= query->via_count; i++) {
        char field[32] = "goal";
        if (i < query->via_count)
            snprintf(field, sizeof field, "via/%zu", i);
        stops[i] = i < query->via_count ? query->via[i] : goal;
        stops[i].pose.heading = stops[i].has_heading ? stops[i].pose.heading : start.heading;
        if (!admit_end(query, &stops[i], field, refusal))
            return NULL;
    }
    return stops;
}

static bool pass_gate(const query *query, pose start, spot goal, plan *result) {
    const path *path = &result->path;
    pose first = path->items[0], last = path->items[path->count - 1];
    bool joins_ends = vec_equal(first.at, start.at) && vec_equal(last.at, goal.pose.at) &&
                      turn_between(first.heading, start.heading) < 1e-8 &&
                      (!goal.has_heading || turn_between(last.heading, goal.pose.heading) < 1e-8);
    verdict verdict =
        trip_check(&query->terrain, query->recipe.robot, path->items, path->count, &query->work->arena);
    if (verdict.collision.owner == OWNER_UNDECIDED)
        return false;
    result->measure = path_measure_of(path->items, path->count, query->weights);
    if (!joins_ends || !verdict_valid(verdict))
        *result =
            (plan){PLAN_NOT_FOUND, "the planner's path failed the final check", .stopped_at_gate = true};
    return true;
}

static bool append_leg(plan *whole, const plan *leg, arena *arena) {
    whole->motion_checks += leg->motion_checks;
    whole->status = leg->status;
    whole->reason = leg->reason;
    for (size_t i = 1; leg->status == PLAN_FOUND && i < leg->path.count; i++)
        if (!array_push(arena, &whole->path, leg->path.items[i]))
            return false;
    return true;
}

static bool plan_legs(const query *query, pose start, const spot *stops, plan *result) {
    const planner *planner = query->recipe.planner;
    arena *arena = &query->work->arena;
    *result = (plan){.status = PLAN_NOT_FOUND};
    if (!planner->plan(query, start, stops[0], result))
        return false;
    for (size_t i = 1; i <= query->via_count && result->status == PLAN_FOUND; i++) {
        plan leg = {.status = PLAN_NOT_FOUND};
        if (!budget_ok(arena->budget) ||
            !planner->plan(query, result->path.items[result->path.count - 1], stops[i], &leg) ||
            !append_leg(result, &leg, arena))
            return false;
    }
    return !budget_stopped(arena->budget);
}

/* Shortcuts may use all the room there is. If they leave none to part turning from moving, it does without.
 */
static bool plan_through(const query *asked, pose start, const spot *stops, plan *result) {
    bool separated = true;
    if (!plan_legs(asked, start, stops, result) || (result->status == PLAN_FOUND && asked->separates_turns &&
                                                    !path_separate_turns(asked, &result->path, &separated)))
        return false;
    if (separated)
        return result->status != PLAN_FOUND || pass_gate(asked, start, stops[asked->via_count], result);
    query plain = *asked;
    plain.simplify = false;
    *result =
        (plan){PLAN_NOT_FOUND, "the only path found turns while it moves, which this format cannot say"};
    return !asked->simplify || plan_through(&plain, start, stops, result);
}

bool trip_plan(const query *query, spot start, spot goal, plan *result, refusal *refusal) {
    refusal->error.code = ERROR_NONE;
    refusal->has_nearest = false;
    budget *budget = query->work->arena.budget;
    const spot *stops = !budget_stopped(budget) && admit_end(query, &start, "start", refusal)
                            ? admit_stops(query, start.pose, goal, refusal)
                            : NULL;
    if (stops && plan_through(query, start.pose, stops, result))
        return true;
    if (refusal->error.code != ERROR_NONE)
        return false;
    *result = (plan){.status = PLAN_NOT_FOUND, .reason = "the time ran out: raise timeout_ms"};
    return budget->state != BUDGET_MEMORY || fail_spent(budget, &refusal->error);
}

typedef struct {
    spot *spots;
    size_t *indices; /* of each among all the ends */
    size_t count;
} free_ends;

static bool keep_free_ends(const query *query, const spot *ends, size_t count, free_ends *kept) {
    arena *arena = &query->work->arena;
    *kept = (free_ends){arena_new(arena, spot, count), arena_new(arena, size_t, count), 0};
    for (size_t i = 0; kept->spots && kept->indices && i < count && budget_ok_every(arena->budget, 64, i);
         i++) {
        kept->spots[kept->count] = ends[i];
        kept->indices[kept->count] = i;
        kept->count += end_settle(query, &kept->spots[kept->count]) == OWNER_NONE;
    }
    return !budget_stopped(arena->budget);
}

static bool cost_by_planning(const query *query, spot source, spot target, double *cost) {
    arena *arena = &query->work->arena;
    arena_mark mark = arena_here(arena);
    plan plan = {.status = PLAN_NOT_FOUND};
    refusal refusal;
    bool done =
        budget_ok(arena->budget) &&
        (trip_plan(query, source, target, &plan, &refusal) || refusal.error.code == ERROR_GOAL_BLOCKED) &&
        !budget_stopped(arena->budget);
    *cost = plan.status == PLAN_FOUND ? plan.measure.cost : INFINITY;
    arena_rewind(arena, mark);
    return done;
}

bool trip_costs(const query *query, const matrix_ends *ends, double *costs) {
    free_ends sources, targets;
    if (!keep_free_ends(query, ends->sources, ends->source_count, &sources) ||
        !keep_free_ends(query, ends->targets, ends->target_count, &targets))
        return false;
    double *known = arena_new(&query->work->arena, double, sources.count *targets.count);
    if (!known)
        return false;
    for (size_t i = 0; i < sources.count * targets.count; i++)
        known[i] = NAN;
    matrix_ends open = {sources.spots, targets.spots, sources.count, targets.count};
    if (query->via_count == 0 && query->recipe.planner->costs &&
        !query->recipe.planner->costs(query, &open, known))
        return false;
    for (size_t i = 0; i < ends->source_count * ends->target_count; i++)
        costs[i] = INFINITY;
    for (size_t row = 0; row < sources.count; row++) {
        for (size_t column = 0; column < targets.count; column++, known++) {
            if (isnan(*known) && !cost_by_planning(query, sources.spots[row], targets.spots[column], known))
                return false;
            costs[sources.indices[row] * ends->target_count + targets.indices[column]] = *known;
        }
    }
    return true;
}
