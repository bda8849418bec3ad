/* Searches over the corners. */
#include "base/heap.h"
#include "planners/visibility/map.h"

typedef struct {
    double distance;
    uint32_t parent; /* a corner, or NO_INDEX for the start */
    uint8_t hand, reached, settled, sees_goal;
} visit;

typedef struct {
    const corner_graph *graph;
    point start, goal;
    double pull;   /* towards the goal: 1 for A*, 0 to search everywhere */
    visit *visits; /* for each corner */
    heap open;
    arena *arena;
} search;

static bool reach(search *search, uint32_t node, uint32_t parent, double distance) {
    visit *known = &search->visits[node / 2];
    if (known->settled || (known->reached && known->distance <= distance))
        return true;
    *known = (visit){distance, parent, node % 2, true, false, known->sees_goal};
    return heap_push(search->arena, &search->open,
                     distance +
                         search->pull * point_distance(search->graph->corners[node / 2].at, search->goal),
                     node / 2);
}

static bool expand(search *search, uint32_t from) {
    const corner_graph *graph = search->graph;
    const visit *visit = &search->visits[from];
    const corner *corner = &graph->corners[from];
    point previous = visit->parent == NO_INDEX ? search->start : graph->corners[visit->parent].at;
    float limit = corner_swing_limit(corner, visit->hand, point_sub(corner->at, previous));
    uint32_t node = 2 * from + visit->hand;
    for (uint32_t i = graph->first_arc[node]; i < graph->first_arc[node + 1] && graph->arcs[i].swing <= limit;
         i++) {
        uint32_t to = graph->arcs[i].to;
        if (!reach(search, to, from, visit->distance + point_distance(corner->at, graph->corners[to / 2].at)))
            return false;
    }
    return true;
}

static bool enter(search *search, const portal_array *portals) {
    for (size_t i = 0; i < portals->count; i++)
        if (!reach(search, portals->items[i].node, NO_INDEX, portals->items[i].distance))
            return false;
    return true;
}

static bool settle(search *search, uint32_t corner, size_t steps) {
    bool stale = search->visits[corner].settled;
    search->visits[corner].settled = true;
    return budget_ok_every(search->arena->budget, 1024, steps) && (stale || expand(search, corner));
}

static bool trace_back(const search *search, uint32_t last, point_array *way) {
    size_t count = 0;
    for (uint32_t i = last; i != NO_INDEX; i = search->visits[i].parent)
        count++;
    if (!array_reserve(search->arena, way, count))
        return false;
    way->count = count;
    for (uint32_t i = last; i != NO_INDEX; i = search->visits[i].parent)
        way->items[--count] = search->graph->corners[i].at;
    return true;
}

bool way_by_search(const corner_graph *graph, const gateway gateways[2], point_array *way, arena *arena) {
    search search = {graph,
                     gateways[1].other_end,
                     gateways[0].other_end,
                     1,
                     arena_zeroed(arena, visit, graph->corner_count),
                     .arena = arena};
    if (!search.visits)
        return false;
    const portal_array *goals = &gateways[1].portals;
    for (size_t i = 0; i < goals->count; i++)
        search.visits[goals->items[i].node / 2].sees_goal = true;
    if (!enter(&search, &gateways[0].portals))
        return false;
    /* The estimate is exact at a corner that sees the goal, so the first to be settled is the best. */
    for (size_t steps = 0; search.open.count > 0; steps++) {
        uint32_t next = heap_pop(&search.open).item;
        if (search.visits[next].sees_goal)
            return trace_back(&search, next, way);
        if (!settle(&search, next, steps))
            return false;
    }
    return true;
}

bool corner_distances(const corner_graph *graph, point start, const portal_array *portals, double *distances,
                      arena *arena) {
    search search = {graph, start, start, 0, arena_zeroed(arena, visit, graph->corner_count), .arena = arena};
    if (!search.visits || !enter(&search, portals))
        return false;
    for (size_t steps = 0; search.open.count > 0; steps++)
        if (!settle(&search, heap_pop(&search.open).item, steps))
            return false;
    for (size_t i = 0; i < graph->corner_count; i++)
        distances[i] = search.visits[i].reached ? search.visits[i].distance : INFINITY;
    return true;
}
