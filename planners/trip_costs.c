#include "planners/trip.h"

typedef struct {
    target *ends;
    size_t *indices; /* of each among all the ends */
    size_t count;
} free_ends;

static bool keep_free_ends(const query *query, const target *ends, size_t count, free_ends *kept) {
    arena *arena = &query->work->arena;
    *kept = (free_ends){arena_new(arena, target, count), arena_new(arena, size_t, count), 0};
    for (size_t i = 0; kept->ends && kept->indices && i < count && budget_ok_every(arena->budget, 64, i);
         i++) {
        kept->ends[kept->count] = ends[i];
        kept->indices[kept->count] = i;
        kept->count += end_settle(query, &kept->ends[kept->count], NULL) == OWNER_NONE;
    }
    return !budget_stopped(arena->budget);
}

static bool cost_by_planning(const query *query, target source, target goal, double *cost, error *err) {
    arena *arena = &query->work->arena;
    arena_mark mark = arena_here(arena);
    plan plan;
    refusal refusal;
    if (!budget_ok(arena->budget))
        return fail_spent(arena->budget, err);
    bool planned = trip_plan(query, source, goal, &plan, &refusal);
    *cost = planned && plan.status == PLAN_FOUND ? plan.measure.cost : INFINITY;
    arena_rewind(arena, mark);
    if (budget_stopped(arena->budget))
        return fail_spent(arena->budget, err);
    if (!planned)
        *err = refusal.error;
    return planned || err->code == ERROR_GOAL_BLOCKED;
}

/* What the planner can tell at once, and NaN for the rest. */
static double *known_costs(const query *query, const free_ends *sources, const free_ends *targets) {
    size_t cells = sources->count * targets->count;
    double *known = arena_new(&query->work->arena, double, cells);
    for (size_t i = 0; known && i < cells; i++)
        known[i] = NAN;
    matrix_ends open = {sources->ends, targets->ends, sources->count, targets->count};
    const planner *planner = query->recipe.planner;
    return !known || query->via_count > 0 || !planner->costs || planner->costs(query, &open, known) ? known
                                                                                                    : NULL;
}

bool trip_costs(const query *query, const matrix_ends *ends, double *costs, error *err) {
    free_ends sources, targets;
    double *known = keep_free_ends(query, ends->sources, ends->source_count, &sources) &&
                            keep_free_ends(query, ends->targets, ends->target_count, &targets)
                        ? known_costs(query, &sources, &targets)
                        : NULL;
    if (!known)
        return fail_spent(query->work->arena.budget, err);
    for (size_t i = 0; i < ends->source_count * ends->target_count; i++)
        costs[i] = INFINITY;
    for (size_t row = 0; row < sources.count; row++) {
        for (size_t column = 0; column < targets.count; column++, known++) {
            if (isnan(*known) &&
                !cost_by_planning(query, sources.ends[row], targets.ends[column], known, err))
                return false;
            costs[sources.indices[row] * ends->target_count + targets.indices[column]] = *known;
        }
    }
    return true;
}
