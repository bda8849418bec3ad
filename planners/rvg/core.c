#include "planners/rvg/core.h"

#include "geometry/free_space.h"
#include "geometry/pockets.h"

/* A coarse roadmap is asked for where speed matters most, and gets a coarse disc. */
enum { CORE_SIDES = 12, COARSE_CORE_SIDES = 8, PORTAL_BATCH = 256 };

/* How far the origin is inside the footprint; below 0 if it is outside. */
static double origin_depth(chain outline) {
    double gap2 = INFINITY;
    int winding = 0;
    for (size_t i = 0; i < outline.count; i++) {
        vec2 a = outline.points[i], b = outline.points[ring_next(i, outline.count)];
        gap2 = lesser(gap2, segment_gap2(a, b, (vec2){0, 0}));
        winding += edge_winding(a, b, (vec2){0, 0});
    }
    return winding ? sqrt(gap2) : -sqrt(gap2);
}

/* How much further than they truly do obstacles may reach in a mesh, and a robot into them. */
static double growth_in(const rvg_map *map, const terrain *terrain) {
    double widest = 0;
    for (size_t layer = 0; layer < 2 && terrain->layers[layer]; layer++)
        for (size_t i = 0; i < terrain->layers[layer]->edges.count; i++)
            widest = greater(widest, terrain->layers[layer]->edges.items[i].radius);
    return widest * map->arc_tolerance + 2 * terrain->slack +
           (2 * FREE_SPACE_GROWTH + 2 * CARVE_THINNEST) / map->frame.scale;
}

/* The free space of a polygon whose corners lie on the disc. Four are on the axes, so that it is as wide as
 * the disc in a door that is square to them. */
static bool outline_disc(const rvg_map *map, const grid_obstacles *obstacles, double radius, outline *result,
                         arena *arena) {
    vec2 corners[CORE_SIDES];
    size_t sides = map->dial.full < CORE_SIDES * SLICE_TICKS ? COARSE_CORE_SIDES : CORE_SIDES;
    for (size_t i = 0; i < sides; i++)
        corners[i] = vec_scale(vec_heading(2 * M_PI * (double)i / (double)sides), greater(radius, 0));
    return free_space_outline(obstacles, &(chain){corners, radius > 0 ? sides : 1}, 1, result, arena);
}

bool core_find_portals(const core *core, point at, site *found, sight *sight, core_portal_array *portals,
                       arena *arena) {
    if (!mesh_nearest_site(&core->mesh, point_vec(at), INFINITY, found)) {
        *found = (site){at, NO_INDEX};
        return true;
    }
    if (!sight_from_site(sight, &core->mesh, *found, arena))
        return false;
    for (size_t i = 0; i < sight->points.count; i++) {
        uint32_t seen = core->graph.corner_at[sight->points.items[i]];
        if (seen == NO_INDEX)
            continue;
        const corner *corner = &core->graph.corners[seen];
        if (corner_hand(corner, point_sub(corner->at, found->at)) >= 0 &&
            !array_push(arena, portals, (core_portal){seen, (float)point_distance(at, corner->at)}))
            return false;
    }
    return true;
}

typedef struct {
    rvg_map *map;
    core_portal_array *batches;
} surveying;

static bool survey_batch(void *context, size_t batch, arena *kept, arena *scratch) {
    const surveying *surveying = context;
    rvg_map *map = surveying->map;
    sight sight = {0};
    core_portal_array portals = {0};
    for (size_t i = batch * PORTAL_BATCH; i < map->node_count && i / PORTAL_BATCH == batch; i++) {
        size_t before = portals.count;
        if (!core_find_portals(&map->core, map->nodes[i].at, &map->core.sites[i], &sight, &portals, scratch))
            return false;
        map->core.first_portal[i + 1] = (uint32_t)(portals.count - before);
    }
    portals.items = arena_copy(kept, portals.items, portals.count, sizeof(core_portal));
    surveying->batches[batch] = portals;
    return portals.items != NULL;
}

static bool gather_portals(const surveying *surveying, size_t batch_count, arena *arena) {
    core *core = &surveying->map->core;
    size_t total = 1;
    for (size_t i = 0; i < batch_count; i++)
        total += surveying->batches[i].count;
    core_portal_array all = {0};
    if (!array_reserve(arena, &all, total))
        return false;
    for (const core_portal_array *batch = surveying->batches; batch < surveying->batches + batch_count;
         batch++)
        for (size_t i = 0; i < batch->count; i++)
            all.items[all.count++] = batch->items[i];
    for (size_t node = 0; node < surveying->map->node_count; node++)
        core->first_portal[node + 1] += core->first_portal[node];
    core->portals = all.items;
    core->portal_count = (uint32_t)all.count;
    return true;
}

static bool survey_nodes(rvg_map *map, arena *arena) {
    size_t batch_count =
        core_is_centered(&map->core) ? (map->node_count + PORTAL_BATCH - 1) / PORTAL_BATCH : 0;
    surveying surveying = {map, arena_new(arena, core_portal_array, batch_count)};
    map->core.sites = arena_zeroed(arena, site, map->node_count);
    map->core.first_portal = arena_zeroed(arena, uint32_t, (size_t)map->node_count + 1);
    crew crew = {0};
    bool done = surveying.batches && map->core.sites && map->core.first_portal &&
                parallel_for(&crew, arena->budget, batch_count, survey_batch, &surveying) &&
                gather_portals(&surveying, batch_count, arena);
    crew_free(&crew);
    return done;
}

bool build_core(builder *builder) {
    rvg_map *map = builder->map;
    const body *body = builder->body;
    core *core = &map->core;
    double depth = origin_depth(body->outline) + body->pad;
    if (depth < 0) {
        core->center = body->core;
        depth = body->core_depth + body->pad;
    }
    core->radius = depth - growth_in(map, &builder->obstacles.source);
    arena scratch = arena_make(builder->arena->budget);
    outline outline;
    bool meshed = outline_disc(map, &builder->obstacles, core->radius, &outline, &scratch) &&
                  pockets_fill(&outline, depth / 6 * map->frame.scale, &scratch) &&
                  mesh_build(&core->mesh, &outline, builder->arena);
    arena_free(&scratch);
    return meshed && corner_graph_build(&core->graph, &core->mesh, 0.9F, 0.92F, builder->arena) &&
           survey_nodes(map, builder->arena);
}

void core_archive(archive *archive, core *core, uint32_t node_count) {
    archive_value(archive, core->center);
    archive_value(archive, core->radius);
    archive_value(archive, core->portal_count);
    mesh_archive(archive, &core->mesh);
    corner_graph_archive(archive, &core->graph, &core->mesh);
    archive_array(archive, core->sites, node_count);
    archive_array(archive, core->first_portal, (size_t)node_count + 1);
    archive_array(archive, core->portals, core->portal_count);
}

static uint32_t component_under(const rvg_map *map, const mesh *mesh, pose robot) {
    vec2 center = vec_add(robot.at, vec_turn(map->core.center, vec_heading(robot.heading)));
    return mesh_component(mesh, mesh_locate(mesh, point_of(map, center)));
}

static bool can_prove(const core *core, spot goal) {
    return core->radius > 0 && (goal.has_heading || core_is_centered(core));
}

static bool mesh_parts_ends(const rvg_map *map, const mesh *mesh, pose start, pose goal) {
    uint32_t from = component_under(map, mesh, start), to = component_under(map, mesh, goal);
    return from != to && from != NO_INDEX && to != NO_INDEX;
}

bool core_parts_ends(const rvg_map *map, pose start, spot goal) {
    return can_prove(&map->core, goal) && mesh_parts_ends(map, &map->core.mesh, start, goal.pose);
}

bool core_proves_no_path(const query *query, pose start, spot goal, bool *proved) {
    const rvg_map *map = query->map;
    const core *core = &map->core;
    terrain scene = terrain_of(query->scene, NULL);
    bool in_pocket = component_under(map, &core->mesh, start) == NO_INDEX ||
                     component_under(map, &core->mesh, goal.pose) == NO_INDEX;
    *proved = false;
    if (!can_prove(core, goal) || !(in_pocket || query->terrain.layers[1]))
        return true;
    double radius = core->radius + growth_in(map, &scene) - growth_in(map, &query->terrain);
    if (radius <= 0)
        return true;
    arena *arena = &query->work->arena;
    grid_obstacles obstacles;
    outline outline;
    mesh mesh;
    if (!grid_obstacles_make(&obstacles, &query->terrain, map->frame, GRID_WINDOW, radius, map->arc_tolerance,
                             arena) ||
        !outline_disc(map, &obstacles, radius, &outline, arena) || !mesh_build(&mesh, &outline, arena))
        return false;
    *proved = mesh_parts_ends(map, &mesh, start, goal.pose);
    return true;
}
