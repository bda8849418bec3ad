#include "planners/single/trees/lifelong.h"

/* A heuristic that is a little too low makes keys rise strictly along every arc, whatever the rounding, so
 * that the queue needs no second key to break ties. */
#define MODESTY 0.9999

static double key_of(const waymark *mark) {
    return lesser(mark->cost, mark->offered) + mark->to_go;
}

static bool enqueue(lifelong *self, uint32_t vertex) {
    const waymark *mark = &self->marks.items[vertex];
    return mark->cost == mark->offered || heap_push(self->arena, &self->queue, key_of(mark), vertex);
}

static bool counts(const lifelong *self, const arc *arc) {
    return arc->certified || !self->certified_only;
}

static bool offer(lifelong *self, uint32_t from, uint32_t to, double cost) {
    waymark *mark = &self->marks.items[to];
    if (cost >= mark->offered)
        return true;
    mark->offered = cost;
    mark->parent = from;
    return enqueue(self, to);
}

static bool choose_parent(lifelong *self, uint32_t vertex) {
    const arc_array *arcs = web_arriving(self->web, vertex);
    waymark *marks = self->marks.items;
    double least = INFINITY;
    uint32_t parent = NO_INDEX;
    for (const arc *arc = arcs->items; arc < arcs->items + arcs->count; arc++) {
        double cost = marks[arc->other].cost + arc->cost;
        if (cost < least && counts(self, arc)) {
            least = cost;
            parent = arc->other;
        }
    }
    marks[vertex].offered = least;
    marks[vertex].parent = parent;
    return enqueue(self, vertex);
}

bool lifelong_add(lifelong *self, double to_go, bool is_goal) {
    uint32_t vertex = (uint32_t)self->marks.count;
    double cost = vertex == 0 ? 0 : INFINITY;
    return array_push(self->arena, &self->marks, (waymark){cost, cost, MODESTY * to_go, NO_INDEX, is_goal}) &&
           (!is_goal || array_push(self->arena, &self->goals, vertex)) &&
           (vertex == 0 || choose_parent(self, vertex));
}

bool lifelong_add_newest(lifelong *self, const growth *growth) {
    const search *search = growth->tree.search;
    const double *state = tree_state(&growth->tree, tree_newest(&growth->tree));
    bool is_goal = growth_is_at_goal(growth);
    return lifelong_add(self, is_goal ? 0 : space_bound_to_goal(&search->space, state, search->goal),
                        is_goal);
}

bool lifelong_admit(lifelong *self, uint32_t from, uint32_t to) {
    double cost = web_find(self->web, from, to)->cost;
    return offer(self, from, to, self->marks.items[from].cost + cost) &&
           (self->web->directed || offer(self, to, from, self->marks.items[to].cost + cost));
}

bool lifelong_withdraw(lifelong *self, uint32_t from, uint32_t to) {
    return (self->marks.items[to].parent != from || choose_parent(self, to)) &&
           (self->web->directed || self->marks.items[from].parent != to || choose_parent(self, from));
}

static bool lower(lifelong *self, uint32_t vertex) {
    waymark *mark = &self->marks.items[vertex];
    const arc_array *arcs = web_leaving(self->web, vertex);
    double cost = mark->cost = mark->offered;
    if (mark->is_goal && cost < lifelong_best_cost(self))
        self->best = vertex;
    for (const arc *arc = arcs->items; arc < arcs->items + arcs->count; arc++)
        if (counts(self, arc) && !offer(self, vertex, arc->other, cost + arc->cost))
            return false;
    return !self->lists_lowered || array_push(self->arena, &self->lowered, vertex);
}

static bool forget(lifelong *self, uint32_t vertex) {
    waymark *marks = self->marks.items;
    const arc_array *arcs = web_leaving(self->web, vertex);
    marks[vertex].cost = INFINITY;
    if (vertex == self->best) {
        self->best = 0;
        for (size_t i = 0; i < self->goals.count; i++)
            if (marks[self->goals.items[i]].cost < lifelong_best_cost(self))
                self->best = self->goals.items[i];
    }
    for (const arc *arc = arcs->items; arc < arcs->items + arcs->count; arc++)
        if (marks[arc->other].parent == vertex && !choose_parent(self, arc->other))
            return false;
    return enqueue(self, vertex);
}

bool lifelong_settle(lifelong *self) {
    for (size_t steps = 0; self->queue.count > 0 && self->queue.items[0].key <= lifelong_best_cost(self);
         steps++) {
        heap_entry next = heap_pop(&self->queue);
        const waymark *mark = &self->marks.items[next.item];
        if (!budget_ok_every(self->arena->budget, 256, steps))
            return false;
        if (mark->cost != mark->offered && next.key == key_of(mark) &&
            !(mark->offered < mark->cost ? lower(self, next.item) : forget(self, next.item)))
            return false;
    }
    return true;
}

bool lifelong_route(const lifelong *self, const tree *tree, state_route *route) {
    for (uint32_t at = self->best; self->best && at != NO_INDEX; at = self->marks.items[at].parent)
        if (!array_push(self->arena, route, tree_state(tree, at)))
            return false;
    states_reverse(route->items, route->count);
    return true;
}
