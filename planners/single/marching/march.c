#include "planners/single/marching/march.h"

#include "base/heap.h"

typedef struct {
    disk_graph *graph;
    const double *to_go;
    double limit;
    double *open_costs; /* of the vertices that may be parents now; infinite for the others */
    uint32_t *parents;  /* for a vertex not yet in the tree, the last from which the motion was blocked */
    bool *joined, *is_goal;
    heap queue;
    ARRAY(heap_entry) fresh; /* joined in this expansion, with their costs */
} marcher;

static double bound_of(const marcher *self, uint32_t vertex) {
    return self->to_go ? self->to_go[vertex] : 0;
}

/* Only the best open parent is tried. If that motion is blocked, the vertex waits for another expansion. */
static bool try_to_join(marcher *self, uint32_t vertex) {
    disk_graph *graph = self->graph;
    const neighbour_list *near = disk_graph_neighbours(graph, vertex, true);
    if (!near)
        return false;
    double least = INFINITY;
    uint32_t parent = NO_INDEX;
    for (const neighbour *from = near->items; from < near->items + near->count; from++)
        if (self->open_costs[from->index] + from->distance < least) {
            least = self->open_costs[from->index] + from->distance;
            parent = from->index;
        }
    if (least + bound_of(self, vertex) >= self->limit || parent == self->parents[vertex])
        return true;
    self->parents[vertex] = parent;
    self->joined[vertex] = space_certify(&graph->search->space, cloud_state(&graph->cloud, parent),
                                         cloud_state(&graph->cloud, vertex));
    return search_may_go_on(graph->search) &&
           (!self->joined[vertex] ||
            array_push(&graph->search->arena, &self->fresh, (heap_entry){least, vertex}));
}

static bool expand(marcher *self, uint32_t vertex) {
    const neighbour_list *near = disk_graph_neighbours(self->graph, vertex, false);
    if (!near)
        return false;
    self->fresh.count = 0;
    for (const neighbour *to = near->items; to < near->items + near->count; to++)
        if (!self->joined[to->index] && bound_of(self, to->index) < INFINITY && !try_to_join(self, to->index))
            return false;
    self->open_costs[vertex] = INFINITY;
    for (const heap_entry *added = self->fresh.items; added < self->fresh.items + self->fresh.count;
         added++) {
        self->open_costs[added->item] = added->key;
        if (!heap_push(&self->graph->search->arena, &self->queue, added->key + bound_of(self, added->item),
                       added->item))
            return false;
    }
    return true;
}

static bool open_marcher(marcher *self) {
    arena *arena = &self->graph->search->arena;
    size_t count = self->graph->cloud.count;
    self->open_costs = arena_new(arena, double, count);
    self->parents = arena_new(arena, uint32_t, count);
    self->joined = arena_zeroed(arena, bool, count);
    self->is_goal = arena_zeroed(arena, bool, count);
    if (!self->open_costs || !self->parents || !self->joined || !self->is_goal)
        return false;
    for (size_t i = 0; i < count; i++) {
        self->open_costs[i] = i == 0 ? 0 : INFINITY;
        self->parents[i] = NO_INDEX;
    }
    for (size_t i = 0; i < self->graph->goals.count; i++)
        self->is_goal[self->graph->goals.items[i]] = true;
    self->joined[0] = true;
    return heap_push(arena, &self->queue, 0, 0);
}

bool march(disk_graph *graph, const double *to_go, double limit, march_result *result) {
    marcher self = {graph, to_go, limit};
    *result = (march_result){NO_INDEX, INFINITY};
    if (!open_marcher(&self))
        return false;
    while (self.queue.count > 0) {
        uint32_t next = heap_pop(&self.queue).item;
        if (self.is_goal[next]) {
            *result = (march_result){next, self.open_costs[next], self.parents};
            return true;
        }
        if (!search_may_go_on(graph->search) || !expand(&self, next))
            return false;
    }
    return true;
}
