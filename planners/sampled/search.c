#include "planners/sampled/search.h"

#include "base/heap.h"

typedef struct {
    uint32_t vertex, parent; /* among the visits; NO_INDEX after an entry */
    uint32_t exit;           /* or NO_INDEX */
    float remaining; /* never more than the cost to the goal; infinite once it is settled or blocked */
    const double *among_closures; /* its state in their space */
} visit;

typedef struct {
    const roadmap_search *search;
    float *costs, *places; /* of each vertex: from the start, and among the visits */
    ARRAY(visit) visits;
    heap open;
    lanes least, most; /* of a landmark's cost to an exit, plus and minus the exit's own */
    float best;        /* the least cost of a whole route so far */
    uint32_t last;     /* the visit from which that leaves for the goal */
    arena *arena;
} frontier;

static void bound_exits(frontier *self) {
    self->least = lanes_of(INFINITY);
    self->most = lanes_of(self->search->map->graph.directed ? INFINITY : -INFINITY);
    for (size_t i = 0; i < self->search->exits.count; i++) {
        ramp exit = self->search->exits.items[i];
        self->least = lanes_min(self->least, self->search->map->landmarks[exit.vertex] + exit.cost);
        self->most = lanes_max(self->most, self->search->map->landmarks[exit.vertex] - exit.cost);
    }
}

static float remaining_from(const frontier *self, uint32_t vertex) {
    const roadmap_search *search = self->search;
    lanes own = search->map->landmarks[vertex], bounds = lanes_max(self->least - own, own - self->most);
    double best =
        space_bound_to_goal(search->space, cloud_state(&search->map->vertices, vertex), search->goal);
    for (size_t lane = 0; lane < LANES; lane++)
        best = greater(best, bounds[lane]);
    return best < UNREACHABLE / 2 ? (float)best : INFINITY;
}

/* NULL if memory ran out. It lasts until the next call. */
static visit *visit_of(frontier *self, uint32_t vertex) {
    if (self->places[vertex] < INFINITY)
        return &self->visits.items[(size_t)self->places[vertex]];
    visit first = {vertex, NO_INDEX, NO_INDEX, remaining_from(self, vertex)};
    space *closures = self->search->closures;
    if (closures) {
        double *state = arena_copy(self->arena, cloud_state(&self->search->map->vertices, vertex),
                                   closures->stride, sizeof(double));
        first.among_closures = state;
        first.remaining = state && space_admit(closures, state) ? first.remaining : INFINITY;
    }
    if (!array_push(self->arena, &self->visits, first))
        return NULL;
    self->places[vertex] = (float)(self->visits.count - 1);
    return &self->visits.items[self->visits.count - 1];
}

static bool reach(frontier *self, uint32_t parent, uint32_t vertex, float cost) {
    visit *next = visit_of(self, vertex);
    if (!next || cost + next->remaining >= self->best)
        return next != NULL;
    if (self->search->closures && parent != NO_INDEX &&
        !space_certify(self->search->closures, self->visits.items[parent].among_closures,
                       next->among_closures))
        return true;
    self->costs[vertex] = cost;
    next->parent = parent;
    return heap_push(self->arena, &self->open, cost + next->remaining, (uint32_t)(next - self->visits.items));
}

static bool open_ends(frontier *self) {
    const roadmap_search *search = self->search;
    for (uint32_t i = 0; i < search->exits.count; i++) {
        visit *last = visit_of(self, search->exits.items[i].vertex);
        if (!last)
            return false;
        if (last->exit == NO_INDEX || search->exits.items[i].cost < search->exits.items[last->exit].cost)
            last->exit = i;
    }
    for (size_t i = 0; i < search->entries.count; i++)
        if (!reach(self, NO_INDEX, search->entries.items[i].vertex, search->entries.items[i].cost))
            return false;
    return true;
}

static bool run(frontier *self) {
    const graph *graph = &self->search->map->graph;
    for (size_t steps = 0; self->open.count > 0 && self->open.items[0].key < self->best; steps++) {
        uint32_t index = heap_pop(&self->open).item;
        visit own = self->visits.items[index];
        if (own.remaining == INFINITY)
            continue;
        self->visits.items[index].remaining = INFINITY;
        float so_far = self->costs[own.vertex];
        if (own.exit != NO_INDEX && so_far + self->search->exits.items[own.exit].cost < self->best) {
            self->best = so_far + self->search->exits.items[own.exit].cost;
            self->last = index;
        }
        const arc *end = graph->arcs + graph->first_arc[own.vertex + 1];
        for (const arc *arc = graph->arcs + graph->first_arc[own.vertex]; arc < end; arc++)
            if (so_far + arc->cost < self->costs[arc->to] && !reach(self, index, arc->to, so_far + arc->cost))
                return false;
        if (!budget_ok_every(self->arena->budget, 256, steps))
            return false;
    }
    return true;
}

static bool trace_back(const frontier *self, uint32_t last, state_route *route) {
    const roadmap_search *search = self->search;
    size_t count = 2;
    for (uint32_t i = last; i != NO_INDEX; i = self->visits.items[i].parent)
        count++;
    *route = (state_route){arena_new(self->arena, const double *, count), count, count};
    if (!route->items)
        return false;
    route->items[0] = search->entries.items[0].end;
    route->items[--count] = search->exits.items[self->visits.items[last].exit].end;
    for (uint32_t i = last; i != NO_INDEX; i = self->visits.items[i].parent)
        route->items[--count] = cloud_state(&search->map->vertices, self->visits.items[i].vertex);
    return true;
}

bool search_roadmap(const roadmap_search *search, state_route *route) {
    size_t count = search->map->graph.vertex_count;
    frontier self = {search, workspace_unreached(search->work, 2 * count), .best = INFINITY, .last = NO_INDEX,
                     .arena = &search->work->arena};
    if (!self.costs)
        return false;
    self.places = self.costs + count;
    bound_exits(&self);
    bool searched =
        open_ends(&self) && run(&self) && (self.last == NO_INDEX || trace_back(&self, self.last, route));
    for (size_t i = 0; i < self.visits.count; i++)
        self.costs[self.visits.items[i].vertex] = self.places[self.visits.items[i].vertex] = INFINITY;
    return searched;
}
