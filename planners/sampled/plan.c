/* Each end is joined to its nearest vertices; if that gives no path, to several times as many, twice over.
 * The roadmap knows nothing of the overlay, so a route is first sought without it and then tested. */
#include "planners/sampled/search.h"

#include <string.h>

enum { ROUNDS = 3, GROWTH = 6 };

/* A goal that is a set is approached at so many random states of it, beside its own. */
enum { ANCHORS = 3, ANCHOR_TRIES = 400 };

typedef struct {
    const query *query;
    space space, closures;
    roadmap_search search;
    const double *start;
    const double *anchors[1 + ANCHORS];
    size_t anchor_count;
    rng rng;
    state_route route;
} journey;

static bool find_anchors(journey *self) {
    const target *goal = self->search.goal;
    arena *arena = &self->query->work->arena;
    if (goal->at && !(self->anchors[self->anchor_count++] = space_state_of(&self->space, goal->at, arena)))
        return false;
    double state[MOST_STRIDE];
    for (size_t tries = 0; !target_is_exact(goal) && tries < ANCHOR_TRIES && self->anchor_count <= ANCHORS;
         tries++)
        if (space_sample_goal(&self->space, goal, NULL, &self->rng, state) &&
            space_admit(&self->space, state) &&
            !(self->anchors[self->anchor_count++] =
                  arena_copy(arena, state, self->space.stride, sizeof(double))))
            return false;
    return true;
}

/* The state in which a free motion from `from` meets the goal: the nearest, or else the anchor. Or NULL. */
static const double *arrival_from(journey *self, const double *from, const double *anchor) {
    double nearest[MOST_STRIDE];
    space *space = &self->space;
    if (!target_is_exact(self->search.goal) &&
        space_sample_goal(space, self->search.goal, from, &self->rng, nearest) &&
        space_admit(space, nearest) && space_certify(space, from, nearest))
        return arena_copy(&self->query->work->arena, nearest, space->stride, sizeof(double));
    return space_certify(space, from, anchor) ? anchor : NULL;
}

/* A vertex's notes tell its distance from the scene alone, so among closures they are made afresh. NULL if
 * it is not free. */
static const double *vertex_state(journey *self, uint32_t index, double *fresh) {
    const double *stored = cloud_state(&self->search.map->vertices, index);
    if (!self->query->terrain.layers[1])
        return stored;
    memcpy(fresh, stored, self->space.robot->width * sizeof(double));
    return space_admit(&self->space, fresh) ? fresh : NULL;
}

/* With the neighbours from the rank `first` up to `most`.  */
static bool add_ramps(journey *self, const double *end, bool is_goal, size_t first, size_t most) {
    const cloud *vertices = &self->search.map->vertices;
    arena *arena = &self->query->work->arena;
    neighbour_array near = {0};
    if (!cloud_find(
            vertices, &self->space, end,
            (neighbourhood){most, .arriving = is_goal, .by_bound = space_bound_is_close(&self->space)}, &near,
            arena))
        return false;
    for (size_t i = first; i < near.count && budget_ok_every(arena->budget, 64, i); i++) {
        double fresh[MOST_STRIDE];
        const double *vertex = vertex_state(self, near.items[i].index, fresh);
        const double *joined = !vertex                                    ? NULL
                               : is_goal                                  ? arrival_from(self, vertex, end)
                               : space_certify(&self->space, end, vertex) ? end
                                                                          : NULL;

        if (!joined)
            continue;
        double cost = is_goal ? space_distance(&self->space, vertex, joined)
                              : space_distance(&self->space, end, vertex);
        if (!array_push(arena, is_goal ? &self->search.exits : &self->search.entries,
                        (ramp){near.items[i].index, (float)cost, joined}))
            return false;
    }
    return !budget_stopped(arena->budget);
}

/* The ramps were certified among all the obstacles. */
static bool misses_closures(journey *self, state_route route) {
    double states[2][MOST_STRIDE];
    for (size_t i = 1; i + 1 < route.count; i++) {
        memcpy(states[i % 2], route.items[i], self->space.robot->width * sizeof(double));
        if (!space_admit(&self->closures, states[i % 2]) ||
            (i > 1 && !space_certify(&self->closures, states[(i - 1) % 2], states[i % 2])))
            return false;
    }
    return true;
}

static bool search(journey *self) {

    if (self->search.entries.count == 0 || self->search.exits.count == 0)
        return true;
    if (!search_roadmap(&self->search, &self->route))
        return false;
    if (!self->query->terrain.layers[1] || self->search.closures || misses_closures(self, self->route))
        return true;
    self->route.count = 0;
    self->search.closures = &self->closures;
    return search_roadmap(&self->search, &self->route);
}

static bool find_route(journey *self) {
    size_t first = 0, most = self->search.map->neighbours;
    for (int round = 0; round < ROUNDS && self->route.count == 0; round++, first = most, most *= GROWTH) {

        if (!add_ramps(self, self->start, false, first, most))
            return false;
        for (size_t i = 0; i < self->anchor_count; i++)
            if (!add_ramps(self, self->anchors[i], true, first, most))
                return false;
        if (!search(self))
            return false;
    }
    return true;
}

static const char *reason_for(const journey *self) {
    if (self->search.map->graph.vertex_count == 0)
        return "the roadmap is empty, because the robot is free almost nowhere: try rrt_connect";
    if (self->anchor_count == 0)
        return "no free configuration that meets the goal was found";
    if (self->search.entries.count == 0)
        return "no vertex of the roadmap can be reached from the start: raise samples, or try rrt_connect";
    if (self->search.exits.count == 0)
        return "the goal can be reached from no vertex of the roadmap: raise samples, or try rrt_connect";
    if (self->search.closures)
        return "closures or avoided obstacles cut every way on the roadmap: raise samples, or try "
               "rrt_connect";
    return "the start and the goal join parts of the roadmap that do not meet: raise samples, or try "
           "rrt_connect";
}

/* The same for the route, before shortcuts are tried. */
static bool admit_route(journey *self) {
    for (size_t i = 0; self->query->terrain.layers[1] && i < self->route.count; i++)
        if (!(self->route.items[i] =
                  space_state_of(&self->space, self->route.items[i], &self->query->work->arena)))
            return false;
    return true;
}

/* The ends count as neighbours of each other, with shortcuts or without. */
bool sampled_plan(const query *asked, const double *start, const target *goal, plan *result) {
    query directly = *asked;
    directly.simplify = true;
    journey self = {asked, .search = {asked->map, &self.space, NULL, goal, .work = asked->work}, .rng = {1}};
    if (!space_open_for(&self.space, asked) ||
        !(self.start = space_state_of(&self.space, start, &asked->work->arena)) ||
        !route_try_direct(&self.space, &directly, self.start, goal, result))
        return false;
    if (result->status == PLAN_FOUND)
        return true;
    self.closures = self.space;
    self.closures.motion_checks = 0;
    self.closures.terrain = terrain_overlay_alone(asked->terrain);

    if (!find_anchors(&self) || !find_route(&self) || !admit_route(&self))
        return false;
    result->motion_checks = self.space.motion_checks += self.closures.motion_checks;
    result->reason = self.route.count == 0 ? reason_for(&self) : NULL;
    return self.route.count == 0 || route_finish(&self.space, asked, self.route, goal, result);
}
