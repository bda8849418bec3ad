#include "planners/sampled/detours.h"

#include <math.h>

enum { MOST_SETTLED = 4096 };

bool growing_graph_make(growing_graph *graph, size_t vertex_count, bool directed, arena *arena) {
    graph->leaving = arena_zeroed(arena, arc_array, vertex_count);
    graph->arriving = directed ? arena_zeroed(arena, arc_array, vertex_count) : graph->leaving;
    return graph->leaving && graph->arriving;
}

bool growing_graph_add(growing_graph *graph, edge added, arena *arena) {
    return array_push(arena, &graph->leaving[added.from], (arc){added.to, added.cost}) &&
           array_push(arena, &graph->arriving[added.to], (arc){added.from, added.cost});
}

bool detour_search_make(detour_search *search, size_t vertex_count, budget *budget) {
    *search = (detour_search){.memory = arena_make(budget)};
    search->costs = arena_new(&search->memory, float, vertex_count);
    for (size_t i = 0; search->costs && i < vertex_count; i++)
        search->costs[i] = INFINITY;
    return search->costs != NULL;
}

bool detour_search_reach(detour_search *search, uint32_t vertex, float cost) {
    if (cost >= search->costs[vertex])
        return true;
    if (search->costs[vertex] == INFINITY && !array_push(&search->memory, &search->touched, vertex))
        return false;
    search->costs[vertex] = cost;
    return heap_push(&search->memory, &search->open, cost, vertex);
}

bool detour_search_start(detour_search *search, const arc_array *arcs, uint32_t from) {
    while (search->touched.count > 0)
        search->costs[search->touched.items[--search->touched.count]] = INFINITY;
    search->arcs = arcs;
    search->open.count = search->settled = 0;
    return detour_search_reach(search, from, 0);
}

bool detour_exists(detour_search *search, uint32_t to, double cost) {
    while (search->costs[to] > cost && search->open.count > 0 && search->open.items[0].key <= cost &&
           search->settled < MOST_SETTLED) {
        heap_entry next = heap_pop(&search->open);
        if (next.key > search->costs[next.item])
            continue;
        search->settled++;
        const arc_array *arcs = &search->arcs[next.item];
        for (size_t i = 0; i < arcs->count; i++)
            if (!detour_search_reach(search, arcs->items[i].to, (float)next.key + arcs->items[i].cost))
                return false;
    }
    return search->costs[to] <= cost;
}
