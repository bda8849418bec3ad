#include "geometry/mesh.h"

#include "base/sort.h"

static bool number_points(const outline *outline, plane_graph *graph, arena *scratch) {
    size_t count = outline->walls.count;
    keyed *order = arena_new(scratch, keyed, count);
    *graph = (plane_graph){.points = arena_new(scratch, point, count),
                           .edges = arena_new(scratch, edge_ends, count),
                           .edge_count = count};
    if (!order || !graph->points || !graph->edges)
        return false;
    for (uint32_t i = 0; i < count; i++)
        order[i] = (keyed){point_hilbert(outline->walls.items[i].a), i};
    if (!sort_keyed(order, count, scratch))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || order[i].key != order[i - 1].key)
            graph->points[graph->point_count++] = outline->walls.items[order[i].item].a;
        graph->edges[order[i].item].from = (uint32_t)graph->point_count - 1;
    }
    for (size_t ring = 0, first = 0; ring < outline->ring_ends.count;
         first = outline->ring_ends.items[ring++]) {
        size_t size = outline->ring_ends.items[ring] - first;
        for (size_t i = 0; i < size; i++)
            graph->edges[first + i].to = graph->edges[first + ring_next(i, size)].from;
    }
    return true;
}

static bool label_components(mesh *mesh, const uint32_t *seeds, size_t count, arena *scratch) {
    index_array face = {0};
    uint32_t components = 0;
    for (size_t i = 0; i < count; i++)
        if (mesh_component(mesh, side_triangle(seeds[i])) == NO_INDEX &&
            !triangulation_label_face(&mesh->triangles, side_triangle(seeds[i]), components++, &face,
                                      scratch))
            return false;
    return true;
}

static bool index_walls(mesh *mesh, arena *memory, arena *scratch) {
    const triangulation *triangles = &mesh->triangles;
    index_array walls = {0};
    segment_array lines = {0};
    for (uint32_t side = 0; side < 4 * triangles->triangle_count; side++) {
        if (side % 4 == 3 || !side_is_wall(triangles, side) ||
            mesh_component(mesh, side_triangle(side)) == NO_INDEX)
            continue;
        if (!array_push(scratch, &walls, side) ||
            !array_push(scratch, &lines, (segment){side_start(triangles, side), side_end(triangles, side)}))
            return false;
    }
    mesh->wall_count = (uint32_t)walls.count;
    mesh->walls = arena_copy(memory, walls.items, walls.count, sizeof *walls.items);
    return mesh->walls && segment_tree_build(&mesh->wall_tree, lines.items, lines.count, memory);
}

static void size_hint_grid(mesh *mesh) {
    const triangulation *triangles = &mesh->triangles;
    box2 box = {{0, 0}, {0, 0}};
    for (size_t i = 0; i + 4 < triangles->point_count; i++)
        box = box_with(box, point_vec(triangles->points[i]));
    point size = point_sub(point_near(box.max), point_near(box.min));
    uint32_t shift = 31;
    while (shift > 1 && (uint64_t)((size.x >> (shift - 1)) + 1) * (uint64_t)((size.y >> (shift - 1)) + 1) <=
                            triangles->triangle_count)
        shift--;
    mesh->hint_grid.low = point_near(box.min);
    mesh->hint_grid.shift = shift;
    mesh->hint_grid.columns = ((uint32_t)size.x >> shift) + 1;
    mesh->hint_grid.rows = ((uint32_t)size.y >> shift) + 1;
}

static bool fill_hints(mesh *mesh, arena *memory) {
    size_hint_grid(mesh);
    uint32_t columns = mesh->hint_grid.columns, count = columns * mesh->hint_grid.rows;
    double width = ldexp(1, (int)mesh->hint_grid.shift);
    mesh->hints = arena_new(memory, uint32_t, count);
    if (!mesh->hints)
        return false;
    for (uint32_t cell = 0; cell < count; cell++) {
        uint32_t row = cell / columns, column = cell % columns;
        vec2 center = vec_step(point_vec(mesh->hint_grid.low), (vec2){column + 0.5, row + 0.5}, width);
        uint32_t from = column > 0 ? mesh->hints[cell - 1] : row > 0 ? mesh->hints[cell - columns] : 0;
        mesh->hints[cell] = triangulation_walk(&mesh->triangles, from, point_near(center));
        if (!budget_ok_every(memory->budget, 1024, cell))
            return false;
    }
    return true;
}

bool mesh_build(mesh *mesh, const outline *free_space, arena *memory) {
    arena scratch = arena_make(memory->budget);
    plane_graph graph;
    uint32_t *seeds = arena_new(&scratch, uint32_t, free_space->walls.count);
    bool built = seeds && number_points(free_space, &graph, &scratch) &&
                 triangulate(&graph, &mesh->triangles, seeds, memory) &&
                 label_components(mesh, seeds, graph.edge_count, &scratch) &&
                 index_walls(mesh, memory, &scratch) && fill_hints(mesh, memory);
    arena_free(&scratch);
    return built;
}

void mesh_archive(archive *archive, mesh *mesh) {
    triangulation *triangles = &mesh->triangles;
    archive_value(archive, triangles->point_count);
    archive_value(archive, triangles->triangle_count);
    archive_value(archive, mesh->wall_count);
    archive_value(archive, mesh->hint_grid);
    archive_array(archive, triangles->points, triangles->point_count);
    archive_array(archive, triangles->sides, 4 * (size_t)triangles->triangle_count);
    archive_array(archive, mesh->walls, mesh->wall_count);
    archive_array(archive, mesh->hints, (size_t)mesh->hint_grid.columns * mesh->hint_grid.rows);
    box_tree_archive(archive, &mesh->wall_tree);
}

static uint32_t cell_along(int32_t offset, uint32_t shift, uint32_t count) {
    uint32_t cell = offset < 0 ? 0 : (uint32_t)offset >> shift;
    return cell < count ? cell : count - 1;
}

uint32_t mesh_locate(const mesh *mesh, point p) {
    point offset = point_sub(p, mesh->hint_grid.low);
    uint32_t column = cell_along(offset.x, mesh->hint_grid.shift, mesh->hint_grid.columns);
    uint32_t row = cell_along(offset.y, mesh->hint_grid.shift, mesh->hint_grid.rows);
    return triangulation_walk(&mesh->triangles, mesh->hints[row * mesh->hint_grid.columns + column], p);
}

static bool is_site(const mesh *mesh, site candidate) {
    const triangulation *triangles = &mesh->triangles;
    uint32_t side = 4 * candidate.triangle;
    point a = side_start(triangles, side), b = side_end(triangles, side), c = side_apex(triangles, side);
    return mesh_component(mesh, candidate.triangle) != NO_INDEX && orient(a, b, candidate.at) > 0 &&
           orient(b, c, candidate.at) > 0 && orient(c, a, candidate.at) > 0;
}

/* From a point on a side of a free triangle, takes ever longer steps into it until one finds a site. */
static bool step_inside(const mesh *mesh, vec2 from, uint32_t triangle, site *found) {
    static const vec2 around[] = {{0, 0}, {1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    double radius;
    vec2 inward = vec_sub(triangle_incenter(&mesh->triangles, triangle, &radius), from);
    for (int64_t step = 1; step < GRID_LIMIT; step *= 2) {
        vec2 center = vec_step(from, vec_unit(inward), lesser((double)step, vec_length(inward)));
        for (size_t i = 0; i < COUNT_OF(around); i++) {
            found->at = point_near(vec_add(center, around[i]));
            found->triangle = triangulation_walk(&mesh->triangles, triangle, found->at);
            if (mesh_component(mesh, found->triangle) == mesh_component(mesh, triangle) &&
                is_site(mesh, *found))
                return true;
        }
    }
    return false;
}

/* The nearest wall within `radius` and its point nearest to p, or NO_INDEX. */
static uint32_t nearest_wall(const mesh *mesh, vec2 p, double radius, vec2 *foot) {
    uint32_t nearest = NO_INDEX;
    double least = radius * radius;
    box_search search;
    box_search_start(&search, &mesh->wall_tree, p, p, (vec2){radius, radius});
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;) {
        uint32_t wall = mesh->walls[i];
        vec2 a = point_vec(side_start(&mesh->triangles, wall)),
             b = point_vec(side_end(&mesh->triangles, wall));
        double gap = segment_gap2(a, b, p);
        if (gap < least) {
            least = gap;
            nearest = wall;
            *foot = vec_lerp(a, b, segment_share(a, b, p));
        }
    }
    return nearest;
}

typedef enum { SITE_FOUND, SITE_CRAMPED, SITE_OUT_OF_REACH } site_search;

static site_search seek_site(const mesh *mesh, vec2 p, double reach, site *nearest) {
    nearest->at = point_near(p);
    nearest->triangle = mesh_locate(mesh, nearest->at);
    if (is_site(mesh, *nearest))
        return SITE_FOUND;
    if (mesh_component(mesh, nearest->triangle) != NO_INDEX)
        return step_inside(mesh, p, nearest->triangle, nearest) ? SITE_FOUND : SITE_CRAMPED;
    reach = lesser(reach, vec_length(p) + 2.0 * GRID_LIMIT);
    for (int doublings = 6;; doublings += 2) {
        vec2 foot = p;
        double radius = lesser(ldexp(1, doublings), reach);
        uint32_t wall = nearest_wall(mesh, p, radius, &foot);
        if (wall != NO_INDEX)
            return step_inside(mesh, foot, side_triangle(wall), nearest) ? SITE_FOUND : SITE_CRAMPED;
        if (radius == reach)
            return SITE_OUT_OF_REACH;
    }
}

/* Where rounding has left a triangle too small to hold a site, there is one beside it. Grown obstacles are
 * too thick for these steps to lead through one. */
bool mesh_nearest_site(const mesh *mesh, vec2 p, double reach, site *nearest) {
    static const vec2 steps[] = {{2, 0}, {0, 2}, {-2, 0}, {0, -2}, {2, 2}, {-2, 2}, {-2, -2}, {2, -2}};
    site_search first = seek_site(mesh, p, reach, nearest);
    for (size_t i = 0; first == SITE_CRAMPED && i < COUNT_OF(steps); i++)
        if (seek_site(mesh, vec_add(p, steps[i]), reach, nearest) == SITE_FOUND)
            return true;
    return first == SITE_FOUND;
}

uint32_t mesh_previous_wall(const mesh *mesh, uint32_t wall) {
    uint32_t side = side_previous(wall);
    while (!side_is_wall(&mesh->triangles, side))
        side = side_previous(side_twin(&mesh->triangles, side));
    return side;
}
