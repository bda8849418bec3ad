#include "planners/single/search.h"

#include "base/clock.h"

#define MOST_BYTES ((size_t)1 << 30)

/* Of the time left, for a search that has a path. */
#define IMPROVING_SHARE 0.9

enum { LOOKS_PER_CLOCK = 4, LOOKS_PER_WEIGHING = 256 };

/* How a team on wheels moves between two states depends on the weights. Every other motion does not. */
static bool weights_shape_motions(const robot *robot) {
    for (size_t i = 0; robot->kind == ROBOT_TEAM && i < robot->member_count; i++)
        if (robot_has_wheels(&robot->members[i]))
            return true;
    return false;
}

/* If travel cost nothing at all, every place would be as near as any other. */
static weights search_weights(const query *query, nearness nearness) {
    const robot *robot = query->recipe.robot;
    weights asked = query->weights;
    if (nearness == BY_MOVEMENT && !weights_shape_motions(robot))
        return (weights){1, robot->reach};
    return (weights){asked.length > 0 ? asked.length : 0.01 * asked.rotation / query->scene->diagonal,
                     asked.rotation};
}

bool search_open(search *self, nearness nearness, const query *query, const double *start,
                 const target *goal) {
    *self = (search){query,
                     goal,
                     .arena = arena_make(query->work->arena.budget),
                     .rng = {query->seed},
                     .most_samples = SIZE_MAX,
                     .enough_at = INT64_MAX};
    return space_open(&self->space, query->recipe.robot, query->scene, query->terrain,
                      search_weights(query, nearness), &self->arena) &&
           (self->start = space_state_of(&self->space, start, &self->arena));
}

void search_close(search *self) {
    arena_free(&self->arena);
}

/* Shortcuts are judged by the query's own weights. */
static bool finish(search *self, state_route route, plan *result) {
    space *space = &self->space;
    size_t checks = space->motion_checks;
    weights asked = self->query->weights;
    if ((space->weights.length != asked.length || space->weights.rotation != asked.rotation) &&
        !weights_shape_motions(space->robot) && !space_open_for(space, self->query))
        return false;
    space->motion_checks = checks;
    space->useful_room = 0;
    return route_finish(space, self->query, route, self->goal, result);
}

static bool find(search *self, search_method *method, plan *result) {
    state_route route = {0};
    if (!route_try_direct(&self->space, self->query, self->start, self->goal, result))
        return false;
    if (result->status == PLAN_FOUND)
        return true;
    if (!method(self, &route))
        return false;
    if (route.count > 0)
        return finish(self, route, result);
    result->reason = self->reason;
    return !budget_stopped(self->arena.budget);
}

bool search_run(search_method *method, nearness nearness, const query *query, const double *start,
                const target *goal, plan *result) {
    search self;
    result->status = PLAN_NOT_FOUND;
    bool ended = search_open(&self, nearness, query, start, goal) && find(&self, method, result);
    result->samples = self.samples;
    result->motion_checks = self.space.motion_checks;
    search_close(&self);
    return ended;
}

void search_limit(search *self, double samples, double budget_ms) {
    int64_t now = clock_now(), deadline = self->arena.budget->deadline;
    double time = isnan(samples) ? budget_ms * MILLISECOND : INFINITY;
    if (deadline != 0)
        time = lesser(time, IMPROVING_SHARE * (double)(deadline - now));
    if (isfinite(time))
        self->enough_at = now + (int64_t)(time / (double)(self->query->via_count + 1));
    if (!isnan(samples))
        self->most_samples = (size_t)samples;
}

/* At a dock, or in an aisle too narrow to turn in, wheels can only come and go straight along their heading,
 * and no uniform sample falls on that line. A dwindling share of the samples is put there. */
void search_sample(search *self, double *state) {
    const robot *robot = self->space.robot;
    if (!robot_has_wheels(robot) || rng_between(&self->rng, 0, 8 + sqrt((double)self->samples)) >= 1) {
        space_sample(&self->space, &self->rng, state);
        return;
    }
    pose end =
        pose_of(target_is_exact(self->goal) && rng_below(&self->rng, 2) ? self->goal->at : self->start);
    double way = self->query->scene->diagonal * exp2(rng_between(&self->rng, -9, -2));
    end.at = vec_step(end.at, vec_heading(end.heading), rng_below(&self->rng, 2) ? way : -way);
    pose_store(end, state);
}

/* Arrays double, so a search that holds a third of what is free may soon hold twice that. */
bool search_can_hold(search *self, size_t bytes) {
    const allowance *memory = self->arena.budget->memory;
    size_t held = arena_size(&self->arena) + bytes, used = memory ? atomic_load(&memory->used) + bytes : 0;
    if (held > MOST_BYTES)
        self->reason = "the search filled the 1 GiB that one search may hold, and found no path";
    else if (memory && used + 3 * held > memory->limit)
        self->reason = "the search filled its share of the memory, and found no path: raise --memory-mb";
    return !self->reason;
}

bool search_may_go_on(search *self) {
    if (self->reason || budget_stopped(self->arena.budget))
        return false;
    if (++self->looks % LOOKS_PER_CLOCK != 0)
        return true;
    if (self->has_path && clock_now() >= self->enough_at)
        self->reason = "the time for improving the path is over";
    return !self->reason && budget_ok(self->arena.budget) &&
           (self->looks % LOOKS_PER_WEIGHING != 0 || search_can_hold(self, 0));
}

bool search_wants_samples(search *self) {
    if (self->samples >= self->most_samples && !self->reason)
        self->reason = "no path was found among these samples: raise samples";
    return search_may_go_on(self);
}
