/* dRRT (Solovey, Salzman and Halperin, 2014) on the tiling. A goal that is one configuration has a tree too.
 */
#include "planners/tiling/search.h"

#include "planners/linkage/posing.h"
#include "planners/spaces/route.h"
#include "planners/tiling/growth.h"

/* A vertex tries for the goal directly from within this many chain lengths. */
#define NEAR_GOAL 0.5

/* A tree that has come no nearer its goal for PATIENCE steps makes loose motions too: a growing share of its
 * steps, which would be all of them after DESPAIR. */
enum { PATIENCE = 200, DESPAIR = 8000 };
#define MOST_LOOSE_SHARE 0.85

#define MOST_BYTES ((size_t)1 << 30)

typedef struct {
    space space;
    arena arena; /* freed when the search ends */
    const target *goal;
    double goal_bias;
    rng rng;
    compass_grid grid;
    tiling_tree trees[2];
    size_t tree_count;
    size_t idle[2];   /* steps since each tree last came nearer its goal */
    uint32_t ends[2]; /* where the route leaves each tree, once there is one */
} search;

/* Tries to end the route with the tree's newest vertex. */
static bool arrives(search *self, size_t side) {
    space *space = &self->space;
    tiling_tree *tree = &self->trees[side];
    self->ends[side] = tiling_tree_newest(tree);
    const double *state = tree->vertices.items[self->ends[side]].state;
    double near = NEAR_GOAL * space->robot->linkage.length, end[MOST_STRIDE];
    if (self->tree_count == 2) {
        tiling_tree *other = &self->trees[!side];
        self->ends[!side] = tiling_tree_nearest(other, state);
        const double *aim = other->vertices.items[self->ends[!side]].state;
        return space_bound(space, state, aim) < near * (double)tree->map->joint_count &&
               space_certify(space, state, aim);
    }
    if (target_met(self->goal, space->robot, state))
        return true;
    if (space_bound_to_goal(space, state, self->goal) > near * self->goal->region_count ||
        !space_sample_goal(space, self->goal, state, &self->rng, end) || !space_admit(space, end) ||
        !space_certify(space, state, end) || !tiling_tree_add(tree, self->ends[0], LOOSE, end))
        return false;
    self->ends[0] = tiling_tree_newest(tree);
    return true;
}

/* Attaching is dear, so a tree that still has shapes to grow from does it for few of its loose vertices. */
static bool advance_loosely(search *self, size_t side) {
    tiling_tree *tree = &self->trees[side];
    if (!tiling_grow_loose(tree, &self->rng))
        return false;
    return arrives(self, side) ||
           ((tree->promising.count == 0 || rng_below(&self->rng, 4) == 0) &&
            tiling_attach(tree, tiling_tree_newest(tree), &self->rng) && arrives(self, side));
}

/* One step of one tree. True once there is a route. */
static bool advance(search *self, size_t side) {
    tiling_tree *tree = &self->trees[side];
    float before = tree->best_estimate;
    size_t idle = self->idle[side];
    double loose_share = tree->promising.count == 0 ? 1
                         : idle < PATIENCE          ? 0
                                                    : lesser(MOST_LOOSE_SHARE, (double)idle / DESPAIR);
    bool arrived;
    if (rng_between(&self->rng, 0, 1) < loose_share)
        arrived = advance_loosely(self, side);
    else if (rng_between(&self->rng, 0, 1) < self->goal_bias)
        arrived = tiling_grow_to_goal(tree, &self->rng) && arrives(self, side);
    else
        arrived = tiling_grow_at_random(tree, &self->rng) && arrives(self, side);
    self->idle[side] = tree->best_estimate < before ? 0 : idle + 1;
    return arrived;
}

static bool open_trees(search *self, const tiling_map *map, const double *start) {
    self->tree_count = self->goal->at ? 2 : 1;
    const double *end = self->goal->at ? space_state_of(&self->space, self->goal->at, &self->arena) : start;
    if (!end || !compass_grid_make(&self->grid, &self->space, &self->arena))
        return false;
    for (size_t side = 0; side < self->tree_count; side++) {
        if (!tiling_tree_open(&self->trees[side], &self->space, map, &self->grid, side ? end : start,
                              side ? &(target){start} : self->goal, &self->arena))
            return false;
        tiling_attach(&self->trees[side], 0, &self->rng);
    }
    return true;
}

static bool gather_route(search *self, state_route *route) {
    for (size_t side = 0; side < self->tree_count; side++) {
        const tiling_vertex *vertices = self->trees[side].vertices.items;
        for (uint32_t at = self->ends[side]; at != NO_INDEX; at = vertices[at].parent)
            if (!array_push(&self->arena, route, vertices[at].state))
                return false;
        for (size_t i = 0; side == 0 && i < route->count / 2; i++) {
            const double *swapped = route->items[i];
            route->items[i] = route->items[route->count - 1 - i];
            route->items[route->count - 1 - i] = swapped;
        }
    }
    return true;
}

/* It leaves most of the daemon's memory to others. */
static bool is_full(const arena *arena) {
    const allowance *memory = arena->budget->memory;
    size_t held = arena_size(arena);
    return held > MOST_BYTES || (memory && atomic_load(&memory->used) + 3 * held > memory->limit);
}

static bool run(search *self, const query *query, const double *start, plan *result) {
    budget *budget = self->arena.budget;
    if (!open_trees(self, query->map, start))
        return false;
    bool going = true;
    for (size_t step = 1; going && !advance(self, step % self->tree_count); step++)
        going = !budget_stopped(budget) && budget_ok_every(budget, 16, step) &&
                (step % 1024 != 0 || !is_full(&self->arena));
    result->samples = self->trees[0].vertices.count + self->trees[1].vertices.count;
    result->motion_checks = self->space.motion_checks;
    if (!going) {
        result->reason = "the search filled its share of the memory, and found no path";
        return !budget_stopped(budget);
    }
    state_route route = {0};
    return gather_route(self, &route) && route_finish(&self->space, query, route, self->goal, result);
}

/* A chain's cost is its length times a weight, so the weight changes no choice. A direct swing need not be
 * the cheapest way, so it is taken with or without `simplify`: a simplified path must cost no more. */
bool tiling_plan(const query *query, const double *start, const target *goal, plan *result) {
    arena *work = &query->work->arena;
    if (linkage_cannot_reach(&query->recipe.robot->linkage, start, goal)) {
        result->status = PLAN_NO_PATH;
        return true;
    }
    search self = {.arena = arena_make(work->budget),
                   .goal = goal,
                   .goal_bias = query->recipe.parameters[TILING_GOAL_BIAS],
                   .rng = {query->seed}};
    if (!space_open(&self.space, query->recipe.robot, query->scene, query->terrain, (weights){1, 0}, work) ||
        !(start = space_state_of(&self.space, start, work)))
        return false;
    double end[MOST_STRIDE];
    bool arrived = target_met(goal, self.space.robot, start);
    if (arrived || (space_sample_goal(&self.space, goal, start, &self.rng, end) &&
                    space_admit(&self.space, end) && space_certify(&self.space, start, end)))
        return route_finish(&self.space, query,
                            (state_route){(const double *[]){start, end}, arrived ? 1 : 2}, goal, result);
    if (((const tiling_map *)query->map)->count == 0) {
        result->reason =
            "no shape of this chain keeps its links far enough apart for a roadmap: use rrt_connect";
        return true;
    }
    bool ended = run(&self, query, start, result);
    arena_free(&self.arena);
    return ended;
}
