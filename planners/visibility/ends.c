/* Joins the ends of a trip to the mesh and to the corners. */
#include "geometry/sweep.h"
#include "planners/visibility/map.h"

/* A site within this many units of its end stands in for it: the difference is within the slack. */
enum { SAME_PLACE = 12 };

bool find_portals(const visibility_map *map, site from, sight *sight, portal_array *portals, arena *arena) {
    const corner_graph *graph = &map->graph;
    portals->count = 0;
    if (!sight_from_site(sight, &map->mesh, from, arena) ||
        !array_reserve(arena, portals, sight->points.count))
        return false;
    for (size_t i = 0; i < sight->points.count; i++) {
        uint32_t seen = graph->corner_at[sight->points.items[i]];
        if (seen == NO_INDEX)
            continue;
        const corner *corner = &graph->corners[seen];
        point travel = point_sub(corner->at, from.at);
        int hand = corner_hand(corner, travel);
        if (hand < 0)
            continue;
        uint32_t node = 2 * seen + (uint32_t)hand;
        uint32_t end_arc =
            corner_graph_taut_end(graph, node, corner_swing_limit(corner, (uint32_t)hand, travel));
        portals->items[portals->count++] = (portal){node, end_arc, point_distance(from.at, corner->at)};
    }
    return true;
}

bool find_entrance(const query *query, const frame *frame, const mesh *mesh, vec2 end, entrance *entrance) {
    vec2 units = frame_to_grid(frame, end);
    if (!mesh_nearest_site(mesh, units, INFINITY, &entrance->site))
        return false;
    entrance->is_waypoint = vec_distance(units, point_vec(entrance->site.at)) > SAME_PLACE;
    pose inside = {frame_to_metres(frame, point_vec(entrance->site.at)), 0};
    return !entrance->is_waypoint || sweep_step(&query->terrain, &query->recipe.robot->body, (pose){end, 0},
                                                inside, &query->work->arena) == OWNER_NONE;
}
