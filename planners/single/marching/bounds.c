#include "base/heap.h"
#include "planners/single/marching/march.h"

/* Dijkstra's search from the goal. A vertex is passed over if the metric shows that the start is too far from
 * it, and then no cheap enough way goes through it, so the others' bounds stay true. */
bool march_bounds(disk_graph *graph, double limit, double **result) {
    search *search = graph->search;
    double *to_go = *result = arena_new(&search->arena, double, graph->cloud.count);
    heap queue = {0};
    for (size_t i = 0; to_go && i < graph->cloud.count; i++)
        to_go[i] = INFINITY;
    for (size_t i = 0; to_go && i < graph->goals.count; i++)
        if (!heap_push(&search->arena, &queue, to_go[graph->goals.items[i]] = 0, graph->goals.items[i]))
            return false;
    index_array hopeless = {0};
    while (queue.count > 0) {
        heap_entry next = heap_pop(&queue);
        if (next.key > to_go[next.item])
            continue;
        if (next.key + space_bound(&search->space, search->start, cloud_state(&graph->cloud, next.item)) >=
            limit) {
            if (!array_push(&search->arena, &hopeless, next.item))
                return false;
            continue;
        }
        const neighbour_list *near = disk_graph_neighbours(graph, next.item, true);
        if (!near || !search_may_go_on(search))
            return false;
        for (const neighbour *from = near->items; from < near->items + near->count; from++)
            if (next.key + from->distance < to_go[from->index] &&
                !heap_push(&search->arena, &queue, to_go[from->index] = next.key + from->distance,
                           from->index))
                return false;
    }
    for (size_t i = 0; i < hopeless.count; i++)
        to_go[hopeless.items[i]] = INFINITY;
    return to_go != NULL;
}
