#include "planners/tether/guide.h"

#include "base/heap.h"

/* Dijkstra's search from the goal. A way that leaves it with a corner on one hand comes to it with that
 * corner on the other, so node n of this search is node n ^ 1 of the guide. It follows slack ways too: a
 * taut way of another class may go on from a corner where the shortest way could not. */
typedef struct {
    const corner_graph *graph;
    double *rest;
    point origin;
    double longest;
    heap open;
    arena *arena;
} spread;

static bool reach(spread *spread, uint32_t node, double distance) {
    if (distance >= spread->rest[node ^ 1] ||
        distance + point_distance(spread->graph->corners[node / 2].at, spread->origin) > spread->longest)
        return true;
    spread->rest[node ^ 1] = distance;
    return heap_push(spread->arena, &spread->open, distance, node);
}

static bool spread_out(spread *spread) {
    const corner_graph *graph = spread->graph;
    for (size_t steps = 0; spread->open.count > 0; steps++) {
        heap_entry next = heap_pop(&spread->open);
        if (!budget_ok_every(spread->arena->budget, 256, steps))
            return false;
        if (next.key > spread->rest[next.item ^ 1])
            continue;
        point at = graph->corners[next.item / 2].at;
        for (uint32_t i = graph->first_arc[next.item]; i < graph->first_arc[next.item + 1]; i++) {
            uint32_t to = graph->arcs[i].to;
            if (next.key < spread->rest[to ^ 1] &&
                !reach(spread, to, next.key + point_distance(at, graph->corners[to / 2].at)))
                return false;
        }
    }
    return true;
}

bool tether_guide_make(tether_guide *guide, const visibility_map *map, site goal, point origin,
                       double longest, arena *arena) {
    size_t count = 2 * (size_t)map->graph.corner_count;
    *guide = (tether_guide){arena_new(arena, double, count), arena_new(arena, double, count)};
    sight sight = {0};
    portal_array portals = {0};
    if (!guide->rest || !guide->direct || !find_portals(map, goal, &sight, &portals, arena))
        return false;
    for (size_t i = 0; i < count; i++)
        guide->rest[i] = guide->direct[i] = INFINITY;
    spread spread = {&map->graph, guide->rest, origin, longest, .arena = arena};
    for (size_t i = 0; i < portals.count; i++) {
        const portal *portal = &portals.items[i];
        guide->direct[portal->node ^ 1] = portal->distance;
        if (!reach(&spread, portal->node, portal->distance))
            return false;
    }
    return spread_out(&spread);
}
