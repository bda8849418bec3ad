/* One trip among an overlay's obstacles. A line is free if it is free in both meshes. */
#include "planners/visibility/detour.h"

/* Goes to the nearest site of each mesh in turn. That ends at once, unless the end is in a nook between them.
 */
static bool settle(const visibility_map *map, const detours *detours, vec2 from, detour_end *found) {
    for (int round = 0; round < 3; round++, from = point_vec(found->in_open.at)) {
        if (!mesh_nearest_site(&map->mesh, from, INFINITY, &found->in_map.site) ||
            !mesh_nearest_site(&detours->open.mesh, point_vec(found->in_map.site.at), INFINITY,
                               &found->in_open))
            return false;
        if (point_equal(found->in_map.site.at, found->in_open.at))
            return true;
    }
    return false;
}

bool detour_entrance(const query *query, const detours *detours, vec2 end, detour_end *found) {
    const visibility_map *map = query->map;
    arena *arena = &query->work->arena;

    vec2 nearest;
    bool settled = settle(map, detours, frame_to_grid(&map->frame, end), found) ||
                   (placement_nearest(&detours->placement, &query->terrain, end, INFINITY, &nearest, arena) &&
                    settle(map, detours, frame_to_grid(&map->frame, nearest), found));
    return settled && entrance_is_reachable(query, end, &found->in_map);
}

/* Adds the portals of one mesh that the other does not hide. */
static bool add_portals(const visibility_map *own, site in_own, const mesh *other, site in_other,
                        uint32_t first_node, portal_array *portals, arena *arena) {
    sight sight = {0};
    portal_array seen = {0};
    if (!find_portals(own, in_own, &sight, &seen, arena))
        return false;
    for (size_t i = 0; i < seen.count; i++)
        if (sight_between(other, in_other, own->graph.corners[seen.items[i].node / 2].at) &&
            !array_push(
                arena, portals,
                (portal){.node = seen.items[i].node + first_node, .distance = seen.items[i].distance}))
            return false;
    return true;
}

bool detour_portals(const query *query, const detours *detours, const detour_end *end,
                    portal_array *portals) {
    const visibility_map *map = query->map, *open = &detours->open;
    arena *arena = &query->work->arena;
    return add_portals(map, end->in_map.site, &open->mesh, end->in_open, 0, portals, arena) &&
           add_portals(open, end->in_open, &map->mesh, end->in_map.site, 2 * map->graph.corner_count, portals,
                       arena);
}

bool detour_sees(const query *query, const detours *detours, const detour_end *from, point to) {
    return sight_between(&((const visibility_map *)query->map)->mesh, from->in_map.site, to) &&
           sight_between(&detours->open.mesh, from->in_open, to);
}

bool way_by_detour(const query *query, const detours *detours, const detour_end ends[2], point_array *way,
                   bool *exists) {
    gateway gateways[] = {{.other_end = ends[1].in_open.at}, {.other_end = ends[0].in_open.at}};
    bool straight = detour_sees(query, detours, &ends[0], ends[1].in_open.at);
    bool searched = straight || (detour_portals(query, detours, &ends[0], &gateways[0].portals) &&
                                 detour_portals(query, detours, &ends[1], &gateways[1].portals) &&
                                 way_by_search(&detours->graph, gateways, way, &query->work->arena));
    *exists = straight || way->count > 0;
    return searched;
}
