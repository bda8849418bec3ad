/* A* and weighted A* on a grid, with every step certified. A robot that turns has a layer for each heading: a
 * differential one those of the grid's own directions, along which alone it runs. */
#include "base/heap.h"
#include "planners/single/methods.h"
#include "planners/single/plane/lattice.h"

enum { OMNI_HEADINGS = 16, WIDEST_END_RING = 4 };

/* Of all the nodes that tie, those nearer the goal go first. */
#define TIE_BREAK (1 + 1e-9)

static const site directions[8] = {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};

typedef struct {
    lattice lattice;
    space *space;
    int32_t spacing; /* between the directions in use: 1 for eight, 2 for four */
    double weight;
    site low, high; /* the box of the nodes that lead to the goal */
    heap queue;
    uint32_t last; /* the node from which the goal is cheapest so far */
    double least;
} gridder;

/* The cost on an empty grid to the box, which is consistent. */
static double bound_of(const gridder *self, site at) {
    double x = greater(0, greater(self->low.x - at.x, at.x - self->high.x));
    double y = greater(0, greater(self->low.y - at.y, at.y - self->high.y));
    double cells = self->spacing == 2 ? x + y : greater(x, y) + (M_SQRT2 - 1) * lesser(x, y);
    return self->space->weights.length * self->lattice.cell * cells;
}

/* Tries the motion from a state, which is that of node `from` or the start, to a site. */
static bool relax(gridder *self, uint32_t from, const double *state, site to, double cost) {
    uint32_t number = lattice_visit(&self->lattice, to, from);
    if (number == NO_INDEX)
        return false;
    node *next = lattice_node(&self->lattice, number);
    if (next->status != NODE_FREE || cost >= next->cost)
        return true;
    double there[PLANAR_STRIDE];
    lattice_state(&self->lattice, number, there);
    if (!space_certify(self->space, state, there))
        return true;
    next->cost = cost;
    next->parent = from;
    return heap_push(self->space->scratch, &self->queue, cost + self->weight * bound_of(self, to), number);
}

static bool may_run(const gridder *self, int32_t layer, int32_t direction) {
    const robot *robot = self->space->robot;
    int32_t ahead = layer * self->spacing;
    return !robot_has_wheels(robot) || direction == ahead || (robot->reverse && direction == (ahead + 4) % 8);
}

static bool expand(gridder *self, uint32_t number) {
    site at = lattice_site(&self->lattice, number);
    int32_t layers = self->lattice.layers;
    double state[PLANAR_STRIDE], cost = lattice_node(&self->lattice, number)->cost;
    double run = self->space->weights.length * self->lattice.cell,
           turn = self->space->weights.rotation * 2 * M_PI / layers;
    lattice_state(&self->lattice, number, state);
    for (int32_t i = 0; i < 8; i += self->spacing)
        if (may_run(self, at.layer, i) &&
            !relax(self, number, state, (site){at.x + directions[i].x, at.y + directions[i].y, at.layer},
                   cost + (i % 2 ? M_SQRT2 : 1) * run))
            return false;
    for (int32_t way = -1; layers > 1 && way <= 1; way += 2)
        if (!relax(self, number, state, (site){at.x, at.y, (at.layer + way + layers) % layers}, cost + turn))
            return false;
    return true;
}

/* The state of the goal that a node's state would go to. */
static void goal_near(const gridder *self, const double *state, double *goal) {
    search *search = self->lattice.search;
    space_sample_goal(self->space, search->goal, state, &search->rng, goal);
}

static bool link_to_goal(gridder *self, site at, uint32_t number, const double *state) {
    double goal[PLANAR_STRIDE] = {0};
    goal_near(self, state, goal);
    if (!space_admit(self->space, goal) || !space_certify(self->space, state, goal))
        return false;
    self->low = (site){at.x < self->low.x ? at.x : self->low.x, at.y < self->low.y ? at.y : self->low.y};
    self->high = (site){at.x > self->high.x ? at.x : self->high.x, at.y > self->high.y ? at.y : self->high.y};
    return lattice_node(&self->lattice, number)->leads_to_goal = true;
}

/* Joins an end to the nodes of one square ring round it; ring 0 is the four that are nearest. */
static bool link_ring(gridder *self, bool is_goal, int32_t ring, bool *linked) {
    const search *search = self->lattice.search;
    site below = lattice_site_below(&self->lattice, pose_of(is_goal ? search->goal->at : search->start).at);
    int32_t side = 2 * ring + 2;
    for (int32_t i = 0; i < side * side * self->lattice.layers; i++) {
        int32_t x = i % side, y = i / side % side;
        if (x % (side - 1) != 0 && y % (side - 1) != 0)
            continue;
        site at = {below.x - ring + x, below.y - ring + y, i / (side * side)};
        uint32_t number = lattice_visit(&self->lattice, at, NO_INDEX);
        if (number == NO_INDEX)
            return false;
        double state[PLANAR_STRIDE];
        const node *near = lattice_node(&self->lattice, number);
        lattice_state(&self->lattice, number, state);
        if (!is_goal &&
            !relax(self, NO_INDEX, search->start, at, space_distance(self->space, search->start, state)))
            return false;
        *linked |= is_goal ? near->status == NODE_FREE && link_to_goal(self, at, number, state)
                           : near->cost < INFINITY;
    }
    return true;
}

static bool join_end(gridder *self, bool is_goal) {
    bool linked = false;
    for (int32_t ring = 0; !linked && ring < WIDEST_END_RING; ring++)
        if (!search_may_go_on(self->lattice.search) || !link_ring(self, is_goal, ring, &linked))
            return false;
    if (!linked)
        self->lattice.search->reason =
            is_goal ? "the goal cannot be reached from any cell near it: try a smaller cell"
                    : "no cell near the start can be reached: try a smaller cell";
    return linked;
}

static void try_ending(gridder *self, uint32_t number) {
    double state[PLANAR_STRIDE], goal[PLANAR_STRIDE];
    lattice_state(&self->lattice, number, state);
    goal_near(self, state, goal);
    double cost = lattice_node(&self->lattice, number)->cost + space_distance(self->space, state, goal);
    self->last = cost < self->least ? number : self->last;
    self->least = lesser(cost, self->least);
}

/* A closed node is never opened again, which keeps the bound of weighted A* (Likhachev et al., 2003). */
static bool explore(gridder *self) {
    while (self->queue.count > 0 && self->queue.items[0].key < self->least) {
        uint32_t number = heap_pop(&self->queue).item;
        node *next = lattice_node(&self->lattice, number);
        if (next->status == NODE_CLOSED)
            continue;
        next->status = NODE_CLOSED;
        if (next->leads_to_goal)
            try_ending(self, number);
        if (!search_may_go_on(self->lattice.search) || !expand(self, number))
            return false;
    }
    if (self->last == NO_INDEX)
        self->lattice.search->reason = "this grid holds no path: a smaller cell may find one";
    return self->last != NO_INDEX;
}

static bool write_route(const gridder *self, state_route *route) {
    arena *arena = self->space->scratch;
    double state[PLANAR_STRIDE], goal[PLANAR_STRIDE];
    lattice_state(&self->lattice, self->last, state);
    goal_near(self, state, goal);
    const double *kept = space_state_of(self->space, goal, arena);
    for (uint32_t at = self->last; at != NO_INDEX; at = lattice_node(&self->lattice, at)->parent) {
        if (!kept || !array_push(arena, route, kept))
            return false;
        lattice_state(&self->lattice, at, state);
        kept = arena_copy(arena, state, PLANAR_STRIDE, sizeof(double));
    }
    if (!kept || !array_push(arena, route, kept) || !array_push(arena, route, self->lattice.search->start))
        return false;
    states_reverse(route->items, route->count);
    return true;
}

/* Half of the robot's reach, within limits that keep the number of nodes sensible. */
static double preset_cell(const search *search, int32_t layers) {
    const body *body = &search->space.robot->body;
    double diagonal = search->query->scene->diagonal, size = body->reach + body->pad;
    return clamped(size > 0 ? size / 2 : diagonal / 500, diagonal / (layers > 1 ? 700 : 2000),
                   diagonal / 200);
}

bool grid_search(search *search, state_route *route) {
    const robot *robot = search->space.robot;
    int32_t connectivity = (int32_t)search_parameter(search, GRID_CONNECTIVITY);
    int32_t layers = robot_has_wheels(robot) ? connectivity : robot_has_heading(robot) ? OMNI_HEADINGS : 1;
    double cell = search_parameter(search, GRID_CELL);
    gridder self = {lattice_make(search, isnan(cell) ? preset_cell(search, layers) : cell, layers),
                    &search->space,
                    8 / connectivity,
                    TIE_BREAK * search_parameter(search, GRID_WEIGHT),
                    {INT32_MAX, INT32_MAX},
                    {INT32_MIN, INT32_MIN},
                    .last = NO_INDEX,
                    .least = INFINITY};
    search->space.useful_room = 0.75 * search->space.weights.length * self.lattice.cell;
    return !(join_end(&self, true) && join_end(&self, false) && explore(&self)) || write_route(&self, route);
}
