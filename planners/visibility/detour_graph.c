#include "base/sort.h"
#include "planners/visibility/detour.h"

/* A closure is often flush with a rack. It is grown by a few more units, and then by more, until no corner
 * of one mesh lies exactly on a wall of the other, where it would be neither open nor blocked. */
enum { LEAST_EXTRA_GROWTH = 3, MOST_EXTRA_GROWTH = 8 };

typedef struct {
    uint32_t from; /* a node */
    arc arc;
} loose_arc;

typedef struct {
    const visibility_map *map;
    detours *made;
    site *sites; /* of each corner, in the mesh that it is not from; NO_INDEX as its triangle if blocked */
    bool any_on_wall;
    ARRAY(loose_arc) added;
    arena *scratch;
} patching;

static bool place_grown(const query *query, int growth, placement *placement, arena *arena) {
    if (!placement_make(placement, &query->recipe.robot->body, 0, query->scene->extent,
                        query->recipe.parameters[ARC_TOLERANCE], arena))
        return false;
    double half = growth / placement->frame.scale;
    chain square = {(vec2[]){{-half, -half}, {half, -half}, {half, half}, {-half, half}}, 4};
    for (chain *part = placement->cover.items; part < placement->cover.items + placement->cover.count;
         part++) {
        *part = convex_sum(*part, square, arena);
        if (!part->points)
            return false;
    }
    return true;
}

static site site_in(const mesh *mesh, point at, bool *any_on_wall) {
    const triangulation *triangles = &mesh->triangles;
    uint32_t triangle = mesh_locate(mesh, at);
    bool on_wall = false;
    for (uint32_t side = 4 * triangle; side % 4 < 3; side++)
        on_wall |= point_equal(side_start(triangles, side), at) ||
                   (side_is_wall(triangles, side) &&
                    orient(side_start(triangles, side), side_end(triangles, side), at) == 0);
    *any_on_wall |= on_wall;
    return (site){at, on_wall || mesh_component(mesh, triangle) == NO_INDEX ? NO_INDEX : triangle};
}

static bool gather_corners(patching *patching, arena *memory) {
    const corner_graph *old = &patching->map->graph, *extra = &patching->made->open.graph;
    corner_graph *graph = &patching->made->graph;
    graph->corner_count = old->corner_count + extra->corner_count;
    graph->corners = arena_new(memory, corner, graph->corner_count);
    graph->first_arc = arena_new(memory, uint32_t, 2 * (size_t)graph->corner_count + 1);
    patching->sites = arena_new(patching->scratch, site, graph->corner_count);
    if (!graph->corners || !graph->first_arc || !patching->sites)
        return false;
    for (size_t i = 0; i < graph->corner_count; i++) {
        bool is_old = i < old->corner_count;
        graph->corners[i] = is_old ? old->corners[i] : extra->corners[i - old->corner_count];
        patching->sites[i] = site_in(is_old ? &patching->made->open.mesh : &patching->map->mesh,
                                     graph->corners[i].at, &patching->any_on_wall);
    }
    return true;
}

/* Whether the line from one corner to another is free in the mesh that the first is not from. */
static bool stays_open(const patching *patching, uint32_t from, uint32_t to) {
    const mesh *other =
        from < patching->map->graph.corner_count ? &patching->made->open.mesh : &patching->map->mesh;
    return patching->sites[from].triangle != NO_INDEX && patching->sites[to].triangle != NO_INDEX &&
           sight_between(other, patching->sites[from], patching->sites[to].at);
}

static bool join_across(patching *patching, uint32_t old, uint32_t extra) {
    const corner *corners = patching->made->graph.corners;
    loose_arc there, back;
    if (!corner_link(corners, old, extra, &there.from, &there.arc) ||
        !corner_link(corners, extra, old, &back.from, &back.arc) || !stays_open(patching, old, extra))
        return true;
    return array_push(patching->scratch, &patching->added, there) &&
           array_push(patching->scratch, &patching->added, back);
}

static bool join_extra_corners(patching *patching) {
    const visibility_map *map = patching->map;
    sight sight = {0};
    for (uint32_t extra = map->graph.corner_count; extra < patching->made->graph.corner_count; extra++) {
        if (patching->sites[extra].triangle == NO_INDEX)
            continue;
        if (!budget_ok(patching->scratch->budget) ||
            !sight_from_site(&sight, &map->mesh, patching->sites[extra], patching->scratch))
            return false;
        for (size_t i = 0; i < sight.points.count; i++) {
            uint32_t old = map->graph.corner_at[sight.points.items[i]];
            if (old != NO_INDEX && !join_across(patching, old, extra))
                return false;
        }
    }
    return true;
}

/* Puts an arc among those of the node that is being filled, in order of swing. */
static void insert_arc(corner_graph *graph, uint32_t node, arc added) {
    uint32_t at = graph->arc_count++;
    for (; at > graph->first_arc[node] && graph->arcs[at - 1].swing > added.swing; at--)
        graph->arcs[at] = graph->arcs[at - 1];
    graph->arcs[at] = added;
}

static void keep_open_arcs(const patching *patching, uint32_t node) {
    uint32_t old_nodes = 2 * patching->map->graph.corner_count, offset = node < old_nodes ? 0 : old_nodes;
    const corner_graph *source = node < old_nodes ? &patching->map->graph : &patching->made->open.graph;
    corner_graph *graph = &patching->made->graph;
    for (uint32_t i = source->first_arc[node - offset]; i < source->first_arc[node - offset + 1]; i++) {
        arc kept = {source->arcs[i].to + offset, source->arcs[i].swing};
        if (stays_open(patching, node / 2, kept.to / 2))
            graph->arcs[graph->arc_count++] = kept;
    }
}

static bool merge_arcs(const patching *patching, arena *memory) {
    corner_graph *graph = &patching->made->graph;
    size_t count = patching->added.count, next = 0;
    size_t most = count + patching->map->graph.arc_count + patching->made->open.graph.arc_count, room;
    keyed *order = arena_new(patching->scratch, keyed, count);
    if (!order || !array_grow(memory, &graph->arcs, &room, 0, most, sizeof(arc)))
        return false;

    for (uint32_t i = 0; i < count; i++)
        order[i] = (keyed){patching->added.items[i].from, i};
    if (!sort_keyed(order, count, patching->scratch))
        return false;
    for (uint32_t node = 0; node < 2 * graph->corner_count; node++) {
        graph->first_arc[node] = graph->arc_count;
        keep_open_arcs(patching, node);
        for (; next < count && order[next].key == node; next++)
            insert_arc(graph, node, patching->added.items[order[next].item].arc);
        if (!budget_ok_every(memory->budget, 1024, node))
            return false;
    }
    graph->first_arc[2 * (size_t)graph->corner_count] = graph->arc_count;
    return true;
}

static bool mesh_overlay(const query *query, patching *patching, arena *memory) {
    detours *made = patching->made;
    terrain overlay_alone = {{&query->overlay->region}, query->terrain.slack};
    arena_mark mark = arena_here(memory);
    for (int growth = LEAST_EXTRA_GROWTH;; growth++) {
        patching->any_on_wall = false;
        if (!place_grown(query, growth, &made->placement, memory) ||
            !placement_mesh(&made->placement, &overlay_alone, GRID_WINDOW, &made->open.mesh, memory) ||
            !corner_graph_build(&made->open.graph, &made->open.mesh, 0, 0, memory) ||
            !gather_corners(patching, memory))
            return false;
        if (!patching->any_on_wall || growth == MOST_EXTRA_GROWTH)
            return true;
        arena_rewind(memory, mark);
    }
}

static const void *make_detours(const void *context, arena *memory) {
    const query *query = context;
    arena scratch = arena_make(memory->budget);
    detours *made = arena_zeroed(memory, detours, 1);
    patching patching = {query->map, made, .scratch = &scratch};
    bool done = made && mesh_overlay(query, &patching, memory) && join_extra_corners(&patching) &&
                merge_arcs(&patching, memory);
    arena_free(&scratch);
    return done ? made : NULL;
}

const detours *detours_for(const query *query) {
    return overlay_note_for(query->overlay, recipe_key(&query->recipe, query->scene->geometry), make_detours,
                            query, query->work->arena.budget);
}
