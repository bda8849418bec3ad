#include "planners/rvg/guide.h"

#include "base/heap.h"

/* Distances are worked out to this many times the start's, so a short trip on a large map stays cheap. */
#define HORIZON 2

static float distance_by(const guide *guide, point at, site site, const core_portal *portals, size_t count,
                         float at_least) {
    float straight = (float)point_distance(at, guide->target), least = INFINITY;
    if (guide->goal.triangle == NO_INDEX || site.triangle == NO_INDEX ||
        (at_least <= 1.001F * straight && sight_between(&guide->map->core.mesh, site, guide->goal.at)))
        return straight;
    for (size_t i = 0; i < count; i++) {
        float through = portals[i].distance + guide->distances[portals[i].corner];
        least = through < least ? through : least;
    }
    /* A site that stands in for a place in a pocket, or sees the goal only past a corner, tells nothing. */
    return least > straight && least < INFINITY ? least : straight;
}

float guide_from_node(const guide *guide, uint32_t node, float at_least) {
    const core *core = &guide->map->core;
    return distance_by(guide, guide->map->nodes[node].at, core->sites[node],
                       core->portals + core->first_portal[node],
                       core->first_portal[node + 1] - core->first_portal[node], at_least);
}

static bool survey(guide *guide, point at, site *site) {
    guide->portals.count = 0;
    return core_find_portals(&guide->map->core, at, site, &guide->sight, &guide->portals, guide->arena);
}

bool guide_from_point(guide *guide, point at, float *distance) {
    site site = {at, NO_INDEX};
    if (guide->goal.triangle != NO_INDEX && !survey(guide, at, &site))
        return false;
    *distance = distance_by(guide, at, site, guide->portals.items, guide->portals.count, 0);
    return true;
}

static bool reach(guide *guide, heap *open, uint32_t corner, float distance) {
    if (distance >= guide->distances[corner])
        return true;
    guide->distances[corner] = distance;
    return heap_push(guide->arena, open, distance, corner);
}

/* Dijkstra's search. The portals are the start's. */
static bool spread(guide *guide, heap *open, float start_distance) {
    const corner_graph *graph = &guide->map->core.graph;
    for (size_t steps = 0; open->count > 0; steps++) {
        heap_entry next = heap_pop(open);
        float distance = guide->distances[next.item];
        if (next.key > distance)
            continue;
        for (size_t i = 0; start_distance == INFINITY && i < guide->portals.count; i++)
            if (guide->portals.items[i].corner == next.item)
                start_distance = distance + guide->portals.items[i].distance;
        if (distance > HORIZON * start_distance) {
            for (size_t i = 0; i < graph->corner_count; i++)
                guide->distances[i] = guide->distances[i] < distance ? guide->distances[i] : distance;
            break;
        }
        point at = graph->corners[next.item].at;
        for (uint32_t i = graph->first_arc[2 * (size_t)next.item];
             i < graph->first_arc[2 * (size_t)next.item + 2]; i++) {
            uint32_t to = graph->arcs[i].to / 2;
            if (!reach(guide, open, to, distance + (float)point_distance(at, graph->corners[to].at)))
                return false;
        }
        if (!budget_ok_every(guide->arena->budget, 1024, steps))
            return false;
    }
    return true;
}

bool guide_make(guide *result, const rvg_map *map, point start, point goal, arena *arena) {
    const core *core = &map->core;
    *result = (guide){map, goal, {goal, NO_INDEX}, .arena = arena};
    if (!core_is_centered(core))
        return true;
    result->distances = arena_new(arena, float, core->graph.corner_count);
    if (!result->distances || !survey(result, goal, &result->goal))
        return false;
    for (size_t i = 0; i < core->graph.corner_count; i++)
        result->distances[i] = INFINITY;
    heap open = {0};
    for (size_t i = 0; i < result->portals.count; i++)
        if (!reach(result, &open, result->portals.items[i].corner, result->portals.items[i].distance))
            return false;
    site from;
    if (!survey(result, start, &from))
        return false;
    bool in_sight = from.triangle != NO_INDEX && sight_between(&core->mesh, from, result->goal.at);
    return spread(result, &open, in_sight ? (float)point_distance(start, goal) : INFINITY);
}
