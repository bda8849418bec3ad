#include "planners/tether/mover.h"

#include <string.h>

/* A site within this many units of its place stands in for it: the difference is within the slack. */
enum { SAME_PLACE = 12 };

const body cable_body = {0};

bool mover_runs_clear(const mover *mover, vec2 from, vec2 to) {
    pose start = {from, 0}, end = {to, 0};
    return sweep_step(mover->terrain, mover->body, start, end, mover->arena) == OWNER_NONE &&
           (body_is_round(mover->body) ||
            sweep_step(mover->terrain, &cable_body, start, end, mover->arena) == OWNER_NONE);
}

static vec2 in_metres(const mover *mover, point p) {
    return frame_to_metres(&mover->map->frame, point_vec(p));
}

foothold mover_foothold(const mover *mover, vec2 at) {
    vec2 units = frame_to_grid(&mover->map->frame, at);
    site site;
    if (!mesh_nearest_site(&mover->map->mesh, units, INFINITY, &site))
        return (foothold){.at = at};
    double stub = vec_distance(units, point_vec(site.at));
    if (stub <= SAME_PLACE)
        return (foothold){at, site, true, 0};
    return (foothold){at, site, mover_runs_clear(mover, at, in_metres(mover, site.at)), stub};
}

bool mover_shortest_way(const mover *mover, site from, site to, point_array *way) {
    const visibility_map *map = mover->map;
    way->count = 0;
    if (mesh_component(&map->mesh, from.triangle) != mesh_component(&map->mesh, to.triangle))
        return false;
    sight sight = {0};
    gateway gateways[] = {{.other_end = to.at}, {.other_end = from.at}};
    return sight_between(&map->mesh, from, to.at) ||
           (find_portals(map, from, &sight, &gateways[0].portals, mover->arena) &&
            find_portals(map, to, &sight, &gateways[1].portals, mover->arena) &&
            way_by_search(&map->graph, gateways, way, mover->arena) && way->count > 0);
}

/* Drops the waypoint by which an end joined the mesh, where the line can do without it. */
static void skip_stub(const mover *mover, size_t index, path *line) {
    if (index == 0 || index + 1 >= line->count ||
        !mover_runs_clear(mover, line->items[index - 1].at, line->items[index + 1].at))
        return;
    line->count--;
    memmove(&line->items[index], &line->items[index + 1], (line->count - index) * sizeof(pose));
}

static bool pass(const mover *mover, vec2 at, path *line) {
    return path_extend(line, (pose){at, 0}, mover->arena);
}

bool mover_spell_out(const mover *mover, const foothold ends[2], const point_array *way, path *line) {
    point last = ends[0].site.at, goal = ends[1].site.at;
    line->count = 0;
    if (!pass(mover, ends[0].at, line) || (ends[0].stub > 0 && !pass(mover, in_metres(mover, last), line)))
        return false;
    for (size_t i = 0; i < way->count; i++) {
        if (segment_passes((segment){last, i + 1 < way->count ? way->items[i + 1] : goal}, way->items[i]))
            continue;
        last = way->items[i];
        if (!pass(mover, in_metres(mover, last), line))
            return false;
    }
    if ((ends[1].stub > 0 && !pass(mover, in_metres(mover, goal), line)) || !pass(mover, ends[1].at, line))
        return false;
    if (ends[1].stub > 0 && line->count > 2)
        skip_stub(mover, line->count - 2, line);
    if (ends[0].stub > 0)
        skip_stub(mover, 1, line);
    return true;
}
