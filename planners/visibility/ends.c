/* Joins the ends of a trip to the mesh and to the corners. */
#include "geometry/sweep/sweep.h"
#include "planners/visibility/map.h"

/* A site within this many units of its end stands in for it: the difference is within the slack. */
enum { SAME_PLACE = 12 };

/* Keeps the points that are corners which a line from the eye only grazes, as nodes. Without branches,
 * since about half of them fail each test. */
static size_t keep_tangent_corners(const corner_graph *graph, point eye, uint32_t *points, size_t count) {
    size_t corners = 0, nodes = 0;
    for (size_t i = 0; i < count; i++) {
        points[corners] = graph->corner_at[points[i]];
        corners += points[corners] != NO_INDEX;
    }
    for (size_t i = 0; i < corners; i++) {
        const corner *corner = &graph->corners[points[i]];
        int hand = corner_hand(corner, point_sub(corner->at, eye));
        points[nodes] = 2 * points[i] + (uint32_t)hand;
        nodes += hand >= 0;
    }
    return nodes;
}

bool find_portals(const visibility_map *map, site from, sight *sight, portal_array *portals, arena *arena) {
    const corner_graph *graph = &map->graph;
    portals->count = 0;
    if (!sight_from_site(sight, &map->mesh, from, arena))
        return false;
    const uint32_t *nodes = sight->points.items;
    size_t count = keep_tangent_corners(graph, from.at, sight->points.items, sight->points.count);
    if (!array_reserve(arena, portals, count))
        return false;
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(&graph->arcs[graph->first_arc[nodes[i]]]);
    for (size_t i = 0; i < count; i++) {
        const corner *corner = &graph->corners[nodes[i] / 2];
        float limit = corner_swing_limit(corner, nodes[i] % 2, point_sub(corner->at, from.at));
        portals->items[portals->count++] = (portal){nodes[i], corner_graph_taut_end(graph, nodes[i], limit),
                                                    point_distance(from.at, corner->at)};
    }
    return true;
}

bool runs_clear(const query *query, vec2 from, vec2 to) {
    return sweep_step(&query->terrain, &query->recipe.robot->body, (pose){from, 0}, (pose){to, 0},
                      &query->work->arena) == OWNER_NONE;
}

bool entrance_is_reachable(const query *query, vec2 end, entrance *entrance) {
    const frame *frame = &((const visibility_map *)query->map)->frame;
    entrance->is_waypoint =
        vec_distance(frame_to_grid(frame, end), point_vec(entrance->site.at)) > SAME_PLACE;
    return !entrance->is_waypoint ||
           runs_clear(query, end, frame_to_metres(frame, point_vec(entrance->site.at)));
}

bool find_entrance(const query *query, vec2 end, entrance *entrance) {
    const visibility_map *map = query->map;
    return mesh_nearest_site(&map->mesh, frame_to_grid(&map->frame, end), INFINITY, &entrance->site) &&
           entrance_is_reachable(query, end, entrance);
}

bool visibility_nearest(const query *query, vec2 from, double radius, vec2 *nearest) {
    const visibility_map *map = query->map;
    site found;
    if (!mesh_nearest_site(&map->mesh, frame_to_grid(&map->frame, from), radius * map->frame.scale, &found))
        return false;
    *nearest = frame_to_metres(&map->frame, point_vec(found.at));
    return true;
}
