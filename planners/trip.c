#include "planners/trip.h"

#include "geometry/placement.h"

/* Round shapes grow by this share of their radius in the search for the nearest free place. */
#define NEAREST_ARC_TOLERANCE 0.01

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

/* What blocks an end. One without a heading gets a free one, tried a degree at a time from its own. */
static uint32_t blocker_of(const query *query, spot *end) {
    const robot *robot = query->recipe.robot;
    arena *scratch = &query->work->arena;
    uint32_t owner = sweep_pose(&query->terrain, &robot->body, end->pose, scratch);
    if (owner == OWNER_NONE || end->has_heading || !robot_shape_turns(robot))
        return owner;
    double first = round(end->pose.heading * 180 / M_PI);
    for (int tried = 0; tried < 360; tried++) {
        int offset = tried % 2 ? (tried + 1) / 2 : -tried / 2;
        pose turned = {end->pose.at, angle_wrap((first + offset) * M_PI / 180)};
        if (sweep_pose(&query->terrain, &robot->body, turned, scratch) == OWNER_NONE) {
            end->pose = turned;
            return OWNER_NONE;
        }
    }
    return owner;
}

static bool find_nearest_free(const query *query, pose blocked, pose *nearest) {
    arena *scratch = &query->work->arena;
    placement placement;
    nearest->heading = blocked.heading;
    return placement_make(&placement, &query->recipe.robot->body, blocked.heading, query->scene->extent,
                          NEAREST_ARC_TOLERANCE, scratch) &&
           placement_nearest(&placement, &query->terrain, blocked.at, INFINITY, &nearest->at, scratch);
}

static void describe_blockage(const query *query, error_code code, refusal *refusal) {
    const obstacle *obstacle = obstacle_owning(query->scene, query->overlay, refusal->owner);
    const char *end = code == ERROR_START_BLOCKED ? "start" : "goal";
    const char *advice = refusal->has_nearest ? "nearest_free would do" : "no free place for it was found";
    if (!obstacle)
        error_set(&refusal->error, code, "at the %s the robot is not inside the boundary; %s", end, advice);
    else if (obstacle->id)
        error_set(&refusal->error, code, "at the %s the robot overlaps \"%.100s\"; %s", end, obstacle->id,
                  advice);
    else
        error_set(&refusal->error, code, "at the %s the robot overlaps obstacle %u; %s", end, refusal->owner,
                  advice);
    error_nest(&refusal->error, "/%s", end);
}

static bool admit_end(const query *query, spot *end, error_code code, refusal *refusal) {
    refusal->owner = blocker_of(query, end);
    if (refusal->owner == OWNER_NONE)
        return true;
    if (refusal->owner != OWNER_UNDECIDED) {
        refusal->has_nearest = find_nearest_free(query, end->pose, &refusal->nearest);
        describe_blockage(query, code, refusal);
    }
    return false;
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

static bool plan_between(const query *query, pose start, spot goal, plan *result) {
    *result = (plan){.status = PLAN_NOT_FOUND};
    return query->recipe.planner->plan(query, start, goal, result) &&
           !budget_stopped(query->work->arena.budget) &&
           (result->status != PLAN_FOUND || pass_gate(query, start, goal, result));
}

bool trip_plan(const query *query, spot start, spot goal, plan *result, refusal *refusal) {
    refusal->error.code = ERROR_NONE;
    refusal->has_nearest = false;
    if (!goal.has_heading)
        goal.pose.heading = start.pose.heading;
    budget *budget = query->work->arena.budget;
    if (!budget_stopped(budget) && admit_end(query, &start, ERROR_START_BLOCKED, refusal) &&
        admit_end(query, &goal, ERROR_GOAL_BLOCKED, refusal) && plan_between(query, start.pose, goal, result))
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
        kept->count += blocker_of(query, &kept->spots[kept->count]) == OWNER_NONE;
    }
    return !budget_stopped(arena->budget);
}

static bool cost_by_planning(const query *query, spot source, spot target, double *cost) {
    arena *arena = &query->work->arena;
    arena_mark mark = arena_here(arena);
    if (!target.has_heading) /* as trip_plan does, so that both give the same answer */
        target.pose.heading = source.pose.heading;
    plan plan = {.status = PLAN_NOT_FOUND};
    bool done = budget_ok(arena->budget) &&
                (blocker_of(query, &target) != OWNER_NONE || plan_between(query, source.pose, target, &plan));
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
    if (query->recipe.planner->costs && !query->recipe.planner->costs(query, &open, known))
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
