#include "geometry/corners.h"

#include "base/parallel.h"
#include "base/sort.h"
#include "geometry/sight.h"

enum { BATCH = 64 };

typedef ARRAY(arc) arc_array;

typedef struct {
    corner_graph *graph;
    const mesh *mesh;
    uint32_t *wall_of;  /* for each corner, the wall that leaves it */
    arc_array *batches; /* the arcs of each BATCH corners */
    float from, to;
} joining;

static bool find_corners(corner_graph *graph, const mesh *mesh, uint32_t **wall_of, arena *memory) {
    const triangulation *triangles = &mesh->triangles;
    *graph = (corner_graph){.corners = arena_new(memory, corner, mesh->wall_count),
                            .corner_at = arena_new(memory, uint32_t, triangles->point_count)};
    uint32_t *walls = *wall_of = arena_new(memory, uint32_t, mesh->wall_count);
    if (!graph->corners || !graph->corner_at || !walls)
        return false;
    memset(graph->corner_at, 0xff, triangles->point_count * sizeof(uint32_t));
    for (size_t i = 0; i < mesh->wall_count; i++) {
        uint32_t wall = mesh->walls[i];
        point before = side_start(triangles, mesh_previous_wall(mesh, wall));
        if (orient(before, side_start(triangles, wall), side_end(triangles, wall)) <= 0)
            graph->corner_at[triangles->sides[wall].origin] = wall;
    }
    /* Corners are numbered in the order of the points, so that near ones are near in memory. */
    for (size_t i = 0; i < triangles->point_count; i++) {
        uint32_t wall = graph->corner_at[i];
        if (wall == NO_INDEX)
            continue;
        point at = triangles->points[i], before = side_start(triangles, mesh_previous_wall(mesh, wall));
        graph->corners[graph->corner_count] =
            (corner){at, {point_sub(side_end(triangles, wall), at), point_sub(before, at)}};
        walls[graph->corner_count] = wall;
        graph->corner_at[i] = graph->corner_count++;
    }
    graph->first_arc = arena_zeroed(memory, uint32_t, 2 * (size_t)graph->corner_count + 1);
    return graph->first_arc != NULL;
}

/* A key that orders arcs by hand, then swing, then target. */
static uint64_t arc_key(uint32_t hand, arc arc) {
    uint32_t swing;
    memcpy(&swing, &arc.swing, sizeof swing);
    return (uint64_t)(hand << 31 | swing) << 32 | arc.to;
}

static arc arc_of_key(uint64_t key) {
    uint32_t swing = (uint32_t)(key >> 32) & INT32_MAX;
    arc arc = {.to = (uint32_t)key};
    memcpy(&arc.swing, &swing, sizeof swing);
    return arc;
}

/* Appends the corner's arcs, and counts them in first_arc. */
static bool join_corner(const joining *joining, uint32_t from, sight *sight, arc_array *arcs,
                        arena *scratch) {
    corner_graph *graph = joining->graph;
    if (!sight_from_corner(sight, joining->mesh, joining->wall_of[from], scratch) ||
        !array_reserve(scratch, arcs, sight->points.count))
        return false;
    arena_mark mark = arena_here(scratch);
    keyed *found = arena_new(scratch, keyed, sight->points.count);
    size_t count = 0;
    for (size_t i = 0; found && i < sight->points.count; i++) {
        uint32_t to = graph->corner_at[sight->points.items[i]], node;
        arc link;
        if (to != NO_INDEX && corner_link(graph->corners, from, to, &node, &link))
            found[count++] = (keyed){arc_key(node % 2, link), 0};
    }
    if (!found || !sort_keyed(found, count, scratch))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && found[i].key == found[i - 1].key)
            continue;
        arcs->items[arcs->count++] = arc_of_key(found[i].key);
        graph->first_arc[2 * (size_t)from + (found[i].key >> 63) + 1]++;
    }
    arena_rewind(scratch, mark);
    return true;
}

static bool join_batch(void *context, size_t batch, arena *kept, arena *scratch) {
    const joining *joining = context;
    uint32_t count = joining->graph->corner_count;
    sight sight = {0};
    arc_array arcs = {0};
    for (uint32_t from = (uint32_t)batch * BATCH; from < count && from / BATCH == batch; from++)
        if (!join_corner(joining, from, &sight, &arcs, scratch))
            return false;
    budget_report(kept->budget, joining->from, joining->to, batch * BATCH, count);
    joining->batches[batch] =
        (arc_array){arena_copy(kept, arcs.items, arcs.count, sizeof(arc)), arcs.count, arcs.count};
    return joining->batches[batch].items != NULL;
}

static bool gather_arcs(const joining *joining, size_t batch_count, arena *memory) {
    corner_graph *graph = joining->graph;
    arc_array all = {0};
    size_t total = 0;
    for (size_t i = 0; i < batch_count; i++)
        total += joining->batches[i].count;
    if (!array_grow(memory, &all.items, &all.capacity, 0, total, sizeof(arc)))
        return false;
    for (size_t i = 0; i < batch_count; all.count += joining->batches[i++].count)
        memcpy(all.items + all.count, joining->batches[i].items, joining->batches[i].count * sizeof(arc));
    for (size_t node = 0; node < 2 * (size_t)graph->corner_count; node++)
        graph->first_arc[node + 1] += graph->first_arc[node];
    graph->arcs = all.items;
    graph->arc_count = (uint32_t)total;
    return true;
}

bool corner_graph_build(corner_graph *graph, const mesh *mesh, float from, float to, arena *memory) {
    joining joining = {.graph = graph, .mesh = mesh, .from = from, .to = to};
    if (!find_corners(graph, mesh, &joining.wall_of, memory))
        return false;
    size_t batch_count = (graph->corner_count + BATCH - 1) / BATCH;
    joining.batches = arena_new(memory, arc_array, batch_count);
    crew crew = {0};
    bool built = joining.batches && parallel_for(&crew, memory->budget, batch_count, join_batch, &joining) &&
                 gather_arcs(&joining, batch_count, memory);
    crew_free(&crew);
    return built;
}

void corner_graph_archive(archive *archive, corner_graph *graph, const mesh *mesh) {
    archive_value(archive, graph->corner_count);
    archive_value(archive, graph->arc_count);
    archive_array(archive, graph->corners, graph->corner_count);
    archive_array(archive, graph->corner_at, mesh->triangles.point_count);
    archive_array(archive, graph->first_arc, 2 * (size_t)graph->corner_count + 1);
    archive_array(archive, graph->arcs, graph->arc_count);
}
