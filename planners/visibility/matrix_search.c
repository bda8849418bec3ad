/* Many trips at once where there are no labels: among an overlay's obstacles, or on a very large map. Each
 * source searches the whole graph once, and each cell then reads its target's portals. */
#include "planners/visibility/detour.h"

typedef struct {
    detour_end end;
    bool usable; /* else its trips are left to be planned one by one */
    portal_array portals;
} searched_end;

/* `detours` is NULL without an overlay. */
static bool join_end(const query *query, const detours *detours, vec2 at, searched_end *joined) {
    arena *arena = &query->work->arena;
    entrance *entrance = &joined->end.in_map;
    *joined = (searched_end){0};
    joined->usable =
        (detours ? detour_entrance(query, detours, at, &joined->end) : find_entrance(query, at, entrance)) &&
        !entrance->is_waypoint;
    if (!joined->usable)
        return budget_ok(arena->budget);
    return detours ? detour_portals(query, detours, &joined->end, &joined->portals)
                   : find_portals(query->map, entrance->site, &(sight){0}, &joined->portals, arena);
}

static double length_between(const query *query, const detours *detours, const searched_end *from,
                             const searched_end *to, const double *distances) {
    const visibility_map *map = query->map;
    site start = from->end.in_map.site, goal = to->end.in_map.site;
    if (detours ? detour_sees(query, detours, &from->end, goal.at)
                : sight_between(&map->mesh, start, goal.at))
        return NAN;
    double least = INFINITY;
    for (const portal *portal = to->portals.items; portal < to->portals.items + to->portals.count; portal++)
        least = lesser(least, distances[portal->node / 2] + portal->distance);
    return least / map->frame.scale;
}

static bool fill_row(const query *query, const detours *detours, vec2 from, const matrix_ends *ends,
                     const searched_end *targets, double *costs) {
    const corner_graph *graph = detours ? &detours->graph : &((const visibility_map *)query->map)->graph;
    arena *arena = &query->work->arena;
    double *distances = arena_new(arena, double, graph->corner_count);
    searched_end source;
    if (!distances || !join_end(query, detours, from, &source) ||
        !corner_distances(graph, source.end.in_map.site.at, &source.portals, distances, arena))
        return false;
    for (size_t i = 0; source.usable && i < ends->target_count; i++)
        if (targets[i].usable)
            costs[i] = cell_cost(query, from, pose_of(ends->targets[i].at).at,
                                 length_between(query, detours, &source, &targets[i], distances));
    return budget_ok(arena->budget);
}

bool costs_by_search(const query *query, const matrix_ends *ends, double *costs) {
    arena *arena = &query->work->arena;
    const detours *detours = query->terrain.layers[1] ? detours_for(query) : NULL;
    searched_end *targets = arena_new(arena, searched_end, ends->target_count);
    if (!targets || (query->terrain.layers[1] && !detours))
        return false;
    for (size_t i = 0; i < ends->target_count; i++)
        if (!join_end(query, detours, pose_of(ends->targets[i].at).at, &targets[i]))
            return false;
    for (size_t row = 0; row < ends->source_count; row++) {
        arena_mark mark = arena_here(arena);
        if (!fill_row(query, detours, pose_of(ends->sources[row].at).at, ends, targets,
                      costs + row * ends->target_count))
            return false;
        arena_rewind(arena, mark);
    }
    return true;
}
