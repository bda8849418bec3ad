#include "planners/spaces/route.h"

#include <string.h>

/* A cut must save this share of the whole cost to be worth its two waypoints. */
#define LEAST_SAVING 2e-4

/* Cutting ends after this many tries, or after so many in a row have failed. */
enum { MOST_CUTS = 400, MOST_FAILURES = 24, MOST_END_TRIES = 8 };

typedef struct {
    const double *state;
    double cost; /* of the motion that leads to it */
} stop;

typedef struct {
    space *space;
    const target *goal;
    ARRAY(stop) stops;
    rng rng;
    arena *arena;
} shortener;

/* Of the motions from one stop to a later one. */
static double cost_between(const shortener *self, size_t first, size_t last) {
    double cost = 0;
    for (size_t i = first + 1; i <= last; i++)
        cost += self->stops.items[i].cost;
    return cost;
}

/* Puts `count` stops in the place of those after `first`, up to and with `last`. */
static bool splice(shortener *self, size_t first, size_t last, const stop *added, size_t count) {
    if (!array_reserve(self->arena, &self->stops, count))
        return false;
    stop *stops = self->stops.items;
    memmove(stops + first + 1 + count, stops + last + 1, (self->stops.count - last - 1) * sizeof(stop));
    memcpy(stops + first + 1, added, count * sizeof(stop));
    self->stops.count += count - (last - first);
    return true;
}

/* Leaves out the stops between two others, if that is free and costs no more. */
static bool skip(shortener *self, size_t first, size_t last) {
    const double *from = self->stops.items[first].state, *to = self->stops.items[last].state;
    double cost = space_distance(self->space, from, to);
    return cost <= cost_between(self, first, last) * (1 + 1e-12) && space_certify(self->space, from, to) &&
           splice(self, first, last, &(stop){to, cost}, 1);
}

/* Long skips first, since each one that works saves trying all the short ones within it. */
static void skip_stops(shortener *self, size_t longest) {
    for (size_t span = longest; span >= 2 && budget_ok(self->arena->budget);
         span = span > 2 ? (2 * span + 1) / 3 : 0)
        for (size_t first = 0;
             first + span < self->stops.count && budget_ok_every(self->arena->budget, 64, first);)
            first += skip(self, first, first + span) ? 0 : (span + 3) / 4;
}

/* Finds the motion in which the cost so far reaches `cost`, and the state there. */
static size_t locate(const shortener *self, double cost, double *state) {
    const stop *stops = self->stops.items;
    size_t next = 1;
    for (; next + 1 < self->stops.count && cost > stops[next].cost; next++)
        cost -= stops[next].cost;
    space_steer(self->space, stops[next - 1].state, stops[next].state,
                stops[next].cost > 0 ? clamped(cost / stops[next].cost, 0, 1) : 0, state);
    return next;
}

/* Joins two points within motions. What is left of those two is certified again: a part of a car's curve
 * need not be the curve between its ends. False unless it saved something. */
static bool cut(shortener *self, double begin, double end, double least_saving) {
    space *space = self->space;
    double points[2 * MOST_STRIDE], *early = points, *late = points + space->stride;
    size_t first = locate(self, begin, early) - 1, last = locate(self, end, late);
    const double *from = self->stops.items[first].state, *to = self->stops.items[last].state;
    if (first + 1 == last)
        return false;
    stop added[] = {{early, space_distance(space, from, early)},
                    {late, space_distance(space, early, late)},
                    {to, space_distance(space, late, to)}};
    if (added[0].cost + added[1].cost + added[2].cost > cost_between(self, first, last) - least_saving ||
        !space_admit(space, early) || !space_admit(space, late) || !space_certify(space, early, late) ||
        !space_certify(space, from, early) || !space_certify(space, late, to))
        return false;
    added[0].state = arena_copy(self->arena, points, 2 * space->stride, sizeof(double));
    added[1].state = added[0].state ? added[0].state + space->stride : NULL;
    return added[0].state && splice(self, first, last, added, 3);
}

/* Round a random stop, at a random scale. */
static void cut_corners(shortener *self) {
    for (size_t tries = 0, failures = 0;
         tries < MOST_CUTS && failures < MOST_FAILURES && self->stops.count > 2 &&
         budget_ok_every(self->arena->budget, 8, tries);
         tries++) {
        size_t corner = 1 + rng_below(&self->rng, (uint32_t)self->stops.count - 2);
        double whole = cost_between(self, 0, self->stops.count - 1), at = cost_between(self, 0, corner);
        double scale = whole * exp2(rng_between(&self->rng, -5, -1.5));
        double begin = at - lesser(scale, at) * rng_between(&self->rng, 0.1, 1);
        double end = at + lesser(scale, whole - at) * rng_between(&self->rng, 0.1, 1);
        failures = cut(self, begin, end, LEAST_SAVING * whole) ? 0 : failures + 1;
    }
}

/* Where the goal is a set, goes from an earlier stop to the part of it that is nearest. */
static void end_sooner(shortener *self) {
    space *space = self->space;
    size_t last = self->stops.count - 1;
    double *end = arena_new(self->arena, double, space->stride);
    for (size_t i = last > MOST_END_TRIES ? last - MOST_END_TRIES : 0; end && i < last; i++) {
        const double *from = self->stops.items[i].state;
        if (space_sample_goal(space, self->goal, from, &self->rng, end) &&
            space_distance(space, from, end) < cost_between(self, i, last) && space_admit(space, end) &&
            space_certify(space, from, end)) {
            splice(self, i, last, &(stop){end, space_distance(space, from, end)}, 1);
            return;
        }
    }
}

static bool shorten(space *space, state_route *route, const target *goal, arena *arena) {
    if (route->count < 2)
        return true;
    shortener self = {space, goal, .rng = {1}, .arena = arena};
    for (size_t i = 0; i < route->count; i++)
        if (!array_push(
                arena, &self.stops,
                (stop){route->items[i], i ? space_distance(space, route->items[i - 1], route->items[i]) : 0}))
            return false;
    skip_stops(&self, route->count - 1);
    cut_corners(&self);
    skip_stops(&self, 4);
    if (!target_is_exact(goal))
        end_sooner(&self);
    *route = (state_route){0};
    for (size_t i = 0; i < self.stops.count; i++)
        if (!array_push(arena, route, self.stops.items[i].state))
            return false;
    return true;
}

static bool write_route(space *space, state_route route, plan *result, arena *arena) {
    result->path = (path){.count = 0};
    if (!path_push(&result->path, space->robot, route.items[0], arena))
        return false;
    for (size_t i = 1; i < route.count; i++)
        if (memcmp(route.items[i - 1], route.items[i], space->robot->width * sizeof(double)) != 0 &&
            !space_trace(space, route.items[i - 1], route.items[i], &result->path, arena))
            return false;
    result->status = PLAN_FOUND;
    result->motion_checks = space->motion_checks;
    return true;
}

bool route_finish(space *space, const query *query, state_route route, const target *goal, plan *result) {
    arena *arena = &query->work->arena;
    return (!query->simplify || shorten(space, &route, goal, arena)) &&
           write_route(space, route, result, arena);
}

bool route_try_direct(space *space, const query *query, const double *start, const target *goal,
                      plan *result) {
    double end[MOST_STRIDE];
    bool arrived = target_met(goal, space->robot, start);
    /* A chain's direct motion can cost more than a way round, and shortcuts must never raise the cost. */
    bool wanted = query->simplify || space->robot->kind == ROBOT_LINKAGE;
    if (!arrived && !(wanted && space_sample_goal(space, goal, start, &(rng){1}, end) &&
                      space_admit(space, end) && space_certify(space, start, end)))
        return true;
    return write_route(space, (state_route){(const double *[]){start, end}, arrived ? 1 : 2}, result,
                       &query->work->arena);
}
