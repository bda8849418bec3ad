#include "planners/clearance/map.h"

#include "base/hash.h"
#include "base/sort.h"
#include "geometry/free_space.h"

/* Round obstacles become polygons that are larger by at most this share of their radius. */
#define ARC_TOLERANCE 0.002

static uint32_t root_of(const clearance_map *map, uint32_t vertex) {
    while (map->parents[vertex] != vertex)
        vertex = map->parents[vertex];
    return vertex;
}

/* Kruskal's algorithm. The smaller tree goes under the larger, so none is deeper than log2 of its size. */
static bool grow_forest(clearance_map *map, arena *memory, arena *scratch) {
    const voronoi *diagram = &map->diagram;
    map->parents = arena_new(memory, uint32_t, diagram->vertex_count);
    map->joined_at = arena_new(memory, double, diagram->vertex_count);
    uint32_t *sizes = arena_new(scratch, uint32_t, diagram->vertex_count), count = 0;
    keyed *ridges = arena_new(scratch, keyed, diagram->cell_count / 2);
    if (!map->parents || !map->joined_at || !sizes || !ridges)
        return false;
    for (uint32_t i = 0; i < diagram->vertex_count; i++) {
        map->parents[i] = i;
        map->joined_at[i] = -1;
        sizes[i] = 1;
    }
    for (uint32_t cell = 0; cell < diagram->cell_count; cell++)
        if (cell < diagram->cells[cell].twin)
            ridges[count++] = (keyed){sort_key_of(voronoi_narrowest(diagram, cell)), cell};
    if (!sort_keyed(ridges, count, scratch))
        return false;
    while (count-- > 0) {
        uint32_t cell = ridges[count].item;
        uint32_t a = root_of(map, diagram->cells[cell].vertex),
                 b = root_of(map, voronoi_end_vertex(diagram, cell));
        if (a == b)
            continue;
        uint32_t smaller = sizes[a] < sizes[b] ? a : b, larger = a + b - smaller;
        map->parents[smaller] = larger;
        map->joined_at[smaller] = voronoi_narrowest(diagram, cell);
        sizes[larger] += sizes[smaller];
    }
    return budget_ok(scratch->budget);
}

bool clearance_map_build(clearance_map *map, const terrain *terrain, box2 extent, arena *memory) {
    arena scratch = arena_make(memory->budget);
    map->frame = frame_around(extent);
    grid_obstacles obstacles;
    outline free_space;
    bool built =
        grid_obstacles_make(&obstacles, terrain, map->frame, GRID_WINDOW, 0, ARC_TOLERANCE, &scratch) &&
        free_space_outline(&obstacles, &(chain){&(vec2){0, 0}, 1}, 1, &free_space, &scratch) &&
        voronoi_build(&map->diagram, &free_space, 0.2F, 0.9F, memory) && grow_forest(map, memory, &scratch);
    arena_free(&scratch);
    return built;
}

void clearance_map_archive(archive *archive, clearance_map *map) {
    archive_value(archive, map->frame);
    voronoi_archive(archive, &map->diagram);
    archive_array(archive, map->parents, map->diagram.vertex_count);
    archive_array(archive, map->joined_at, map->diagram.vertex_count);
}

static const void *write_map(const void *context, arena *arena) {
    const query *query = context;
    clearance_map *map = arena_new(arena, clearance_map, 1);
    return map && clearance_map_build(map, &query->terrain, query->scene->extent, arena) ? map : NULL;
}

/* One note serves both planners and every radius. */
const clearance_map *clearance_map_for(const query *query) {
    if (!query->terrain.layers[1])
        return query->map;
    return overlay_note_for(query->overlay, hash_string(query->scene->geometry, "voronoi"), write_map, query,
                            query->work->arena.budget);
}

double clearance_map_bottleneck(const clearance_map *map, uint32_t from, uint32_t to) {
    double radius = map->diagram.vertices[from].radius;
    while (from != to && radius >= 0) {
        uint32_t *earlier = map->joined_at[from] > map->joined_at[to] ? &from : &to;
        radius = lesser(radius, map->joined_at[*earlier]);
        *earlier = map->parents[*earlier];
    }
    return radius;
}
