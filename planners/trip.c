#include "planners/trip.h"

#include "base/clock.h"
#include "planners/turns.h"

#include <stdio.h>

/* For the final check of a path that was found just as the time ran out. */
#define GRACE (250 * MILLISECOND)

verdict trip_check(const terrain *terrain, const robot *robot, const path *path, arena *scratch) {
    const step_rules *steps = steps_of(robot);
    const char *misstep = NULL;
    size_t drivable = 1;
    while (drivable < path->count &&
           !(misstep = steps->fault(robot, path_at(path, robot, drivable - 1), path_at(path, robot, drivable),
                                    terrain->slack)))
        drivable++;
    collision found = steps->sweep(terrain, robot, path->numbers, drivable, scratch);
    if (found.owner != OWNER_NONE || !misstep)
        return (verdict){found, NULL};
    return (verdict){{OWNER_NONE, drivable - 1}, misstep};
}

static bool admit_end(const query *query, target *end, const double *hint, const char *field,
                      refusal *refusal) {
    uint32_t owner = end_settle(query, end, hint);
    if (owner != OWNER_NONE && !budget_stopped(query->work->arena.budget))
        end_refuse(query, end, owner, field, refusal);
    return owner == OWNER_NONE;
}

/* The vias and then the goal. Open headings start from the start's. */
static target *admit_stops(const query *query, const double *start, target goal, refusal *refusal) {
    target *stops = arena_new(&query->work->arena, target, query->via_count + 1);
    for (size_t i = 0; stops && i <= query->via_count; i++) {
        char field[32] = "goal";
        if (i < query->via_count)
            snprintf(field, sizeof field, "via/%zu", i);
        stops[i] = i < query->via_count ? query->via[i] : goal;
        if (!admit_end(query, &stops[i], start, field, refusal))
            return NULL;
    }
    return stops;
}

static bool judge(const query *query, const double *start, const target *goal, plan *result) {
    const robot *robot = query->recipe.robot;
    const path *path = &result->path;
    bool joins_ends = target_met(&(target){start}, robot, path->numbers) &&
                      target_met(goal, robot, path_at(path, robot, path->count - 1));
    verdict verdict = trip_check(&query->terrain, robot, path, &query->work->arena);
    if (verdict.collision.owner == OWNER_UNDECIDED)
        return false;
    result->measure = path_measure_of(path, robot, query->weights);
    if (joins_ends && verdict_valid(verdict))
        return !query->recipe.planner->describe || query->recipe.planner->describe(query, result);
    *result = (plan){PLAN_NOT_FOUND, "the planner's path failed the final check", .stopped_at_gate = true};
    return true;
}

static bool pass_gate(const query *query, const double *start, const target *goal, plan *result) {
    budget *own = query->work->arena.budget;
    if (!query->recipe.planner->searches_long || own->deadline == 0 || own->state > BUDGET_DEADLINE)
        return judge(query, start, goal, result);
    budget extended = {.deadline = own->deadline + GRACE, .memory = own->memory};
    query->work->arena.budget = &extended;
    bool judged = judge(query, start, goal, result);
    query->work->arena.budget = own;
    if (!judged)
        budget_stop(own, extended.state);
    return judged;
}

static bool append_leg(plan *whole, const plan *leg, const robot *robot, arena *arena) {
    plan before = *whole;
    *whole = *leg;
    whole->path = before.path;
    whole->motion_checks += before.motion_checks;
    whole->samples += before.samples;
    for (size_t i = 1; leg->status == PLAN_FOUND && i < leg->path.count; i++)
        if (!path_push(&whole->path, robot, path_at(&leg->path, robot, i), arena))
            return false;
    return true;
}

static bool plan_legs(const query *asked, const double *start, const target *stops, plan *result) {
    const planner *planner = asked->recipe.planner;
    const robot *robot = asked->recipe.robot;
    arena *arena = &asked->work->arena;
    *result = (plan){.status = PLAN_NOT_FOUND};
    if (!planner->plan(asked, start, &stops[0], result))
        return false;
    for (size_t i = 1; i <= asked->via_count && result->status == PLAN_FOUND; i++) {
        query onward = *asked;
        onward.cable = result->cable;
        plan leg = {.status = PLAN_NOT_FOUND};
        if (!budget_ok(arena->budget) ||
            !planner->plan(&onward, path_at(&result->path, robot, result->path.count - 1), &stops[i], &leg) ||
            !append_leg(result, &leg, robot, arena))
            return false;
    }
    return !budget_stopped(arena->budget) || (planner->searches_long && result->status == PLAN_FOUND &&
                                              arena->budget->state == BUDGET_DEADLINE);
}

/* Shortcuts may use all the room there is. If they leave none to part turning from moving, it does without.
 */
static bool plan_through(const query *asked, const double *start, const target *stops, plan *result) {
    bool separated = true, mixes = asked->separates_turns && !robot_has_wheels(asked->recipe.robot);
    if (!plan_legs(asked, start, stops, result) ||
        (result->status == PLAN_FOUND && mixes && !path_separate_turns(asked, &result->path, &separated)))
        return false;
    if (separated)
        return result->status != PLAN_FOUND || pass_gate(asked, start, &stops[asked->via_count], result);
    query plain = *asked;
    plain.simplify = false;
    *result =
        (plan){PLAN_NOT_FOUND, "the only path found turns while it moves, which this format cannot say"};
    return !asked->simplify || plan_through(&plain, start, stops, result);
}

bool trip_plan(const query *query, target start, target goal, plan *result, refusal *refusal) {
    refusal->error.code = ERROR_NONE;
    refusal->has_nearest = false;
    *result = (plan){.status = PLAN_NOT_FOUND};
    budget *budget = query->work->arena.budget;
    const target *stops = !budget_stopped(budget) && admit_end(query, &start, NULL, "start", refusal)
                              ? admit_stops(query, start.at, goal, refusal)
                              : NULL;
    if (stops && plan_through(query, start.at, stops, result)) {
        if (result->status == PLAN_REFUSED)
            refusal->error = *result->refusal;
        return result->status != PLAN_REFUSED;
    }
    if (refusal->error.code != ERROR_NONE)
        return false;
    *result = (plan){PLAN_NOT_FOUND, "the time ran out: raise timeout_ms",
                     .motion_checks = result->motion_checks, .samples = result->samples};
    return budget->state != BUDGET_MEMORY || fail_spent(budget, &refusal->error);
}
