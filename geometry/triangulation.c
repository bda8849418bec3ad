#include "geometry/triangulation.h"

#include <string.h>

enum { SQUARE = GRID_LIMIT + (1 << 20), MOST_POINTS = 1 << 27 };

typedef struct {
    triangulation *mesh;
    uint32_t *leaving;   /* for each point, a side that leaves it */
    index_array suspect; /* sides that may not be Delaunay */
    ARRAY(edge_ends) crossing, made;
    arena *scratch;
    size_t steps;
} builder;

uint32_t triangulation_walk(const triangulation *triangles, uint32_t from, point p) {
    /* Trying the sides in a fixed order can circle for ever among constrained triangles. */
    for (uint32_t noise = 1;; noise = noise * 1664525 + 1013904223) {
        uint32_t side = 4 * from + (noise >> 16) % 3;
        point a = side_start(triangles, side), b = side_end(triangles, side), c = side_apex(triangles, side);
        if (orient(a, b, p) >= 0) {
            if (orient(b, c, p) < 0)
                side = side_next(side);
            else if (orient(c, a, p) < 0)
                side = side_previous(side);
            else
                return from;
        }
        from = side_triangle(side_twin(triangles, side));
    }
}

bool triangulation_label_face(const triangulation *triangles, uint32_t first, uint32_t label,
                              index_array *face, arena *scratch) {
    face->count = 0;
    *triangle_label(triangles, first) = label;
    if (!array_push(scratch, face, first))
        return false;
    for (size_t i = 0; i < face->count; i++) {
        for (uint32_t side = 4 * face->items[i]; side % 4 < 3; side++) {
            uint32_t neighbour = side_triangle(side_twin(triangles, side));
            if (side_is_wall(triangles, side) || *triangle_label(triangles, neighbour) != NO_INDEX)
                continue;
            *triangle_label(triangles, neighbour) = label;
            if (!array_push(scratch, face, neighbour))
                return false;
        }
    }
    return true;
}

vec2 triangle_incenter(const triangulation *triangles, uint32_t triangle, double *radius) {
    uint32_t side = 4 * triangle;
    point a = side_start(triangles, side), b = side_end(triangles, side), c = side_apex(triangles, side);
    double ab = point_distance(a, b), ca = point_distance(c, a), perimeter = ab + ca + point_distance(b, c);
    *radius = (double)orient(a, b, c) / perimeter;
    vec2 towards_b = vec_step(point_vec(a), point_vec(point_sub(b, a)), ca / perimeter);
    return vec_step(towards_b, point_vec(point_sub(c, a)), ab / perimeter);
}

/* Rewrites a side, and points its twin back at it. */
static void set_side(builder *builder, uint32_t side, half_edge value) {
    half_edge *sides = builder->mesh->sides;
    sides[side] = value;
    builder->leaving[value.origin] = side;
    if (value.twin != NO_INDEX)
        sides[value.twin & ~WALL].twin = side | (value.twin & WALL);
}

static uint32_t add_triangle(builder *builder) {
    uint32_t first = 4 * builder->mesh->triangle_count++;
    builder->mesh->sides[first + 3] = (half_edge){NO_INDEX, 0};
    return first;
}

/* Replaces the diagonal ab of the triangles abc and bad with dc. `side` and its twin become it. */
static void flip(builder *builder, uint32_t side) {
    const half_edge *sides = builder->mesh->sides;
    uint32_t twin = sides[side].twin;
    half_edge bc = sides[side_next(side)], ca = sides[side_previous(side)];
    half_edge ad = sides[side_next(twin)], db = sides[side_previous(twin)];
    set_side(builder, side, (half_edge){db.origin, twin});
    set_side(builder, side_next(side), ca);
    set_side(builder, side_previous(side), ad);
    set_side(builder, twin, (half_edge){ca.origin, side});
    set_side(builder, side_next(twin), db);
    set_side(builder, side_previous(twin), bc);
}

static bool suspect_both(builder *builder, uint32_t first, uint32_t second) {
    return array_push(builder->scratch, &builder->suspect, first) &&
           array_push(builder->scratch, &builder->suspect, second);
}

/* Lawson's flips. After a new point only the sides that face it can be wrong: `facing_only`. */
static bool restore_delaunay(builder *builder, bool facing_only) {
    const triangulation *mesh = builder->mesh;
    while (builder->suspect.count > 0) {
        uint32_t side = builder->suspect.items[--builder->suspect.count], twin = mesh->sides[side].twin;
        if ((twin & WALL) || !in_circle(side_start(mesh, side), side_end(mesh, side), side_apex(mesh, side),
                                        side_apex(mesh, twin)))
            continue;
        flip(builder, side);
        if (!budget_ok_every(builder->scratch->budget, 1024, builder->steps++) ||
            !suspect_both(builder, side_previous(side), side_next(twin)) ||
            (!facing_only && !suspect_both(builder, side_next(side), side_previous(twin))))
            return false;
    }
    return true;
}

/* Fills the polygon with these sides, of three or four, with a fan of triangles round `center`. */
static bool fill_fan(builder *builder, uint32_t center, const half_edge *rim, const uint32_t *firsts,
                     size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t next = ring_next(i, count);
        set_side(builder, firsts[i], rim[i]);
        set_side(builder, firsts[i] + 1, (half_edge){rim[next].origin, firsts[next] + 2});
        set_side(builder, firsts[next] + 2, (half_edge){center, firsts[i] + 1});
        if (!array_push(builder->scratch, &builder->suspect, firsts[i]))
            return false;
    }
    return restore_delaunay(builder, true);
}

static bool insert_point(builder *builder, uint32_t index, uint32_t near) {
    const triangulation *mesh = builder->mesh;
    const half_edge *sides = mesh->sides;
    point p = mesh->points[index];
    uint32_t first = 4 * triangulation_walk(mesh, side_triangle(builder->leaving[near]), p);
    uint32_t firsts[4] = {first, add_triangle(builder), add_triangle(builder)};
    for (uint32_t side = first; side < first + 3; side++) {
        if (orient(side_start(mesh, side), side_end(mesh, side), p) != 0)
            continue;
        uint32_t twin = sides[side].twin;
        half_edge rim[] = {sides[side_next(side)], sides[side_previous(side)], sides[side_next(twin)],
                           sides[side_previous(twin)]};
        firsts[3] = 4 * side_triangle(twin);
        return fill_fan(builder, index, rim, firsts, 4);
    }
    half_edge rim[] = {sides[first], sides[first + 1], sides[first + 2]};
    return fill_fan(builder, index, rim, firsts, 3);
}

static void start_square(builder *builder, uint32_t first_corner) {
    const point corners[] = {{-SQUARE, -SQUARE}, {SQUARE, -SQUARE}, {SQUARE, SQUARE}, {-SQUARE, SQUARE}};
    memcpy(builder->mesh->points + first_corner, corners, sizeof corners);
    for (uint32_t half = 0; half < 2; half++) {
        uint32_t first = add_triangle(builder), corner = 2 * half;
        set_side(builder, first, (half_edge){first_corner + corner, NO_INDEX});
        set_side(builder, first + 1, (half_edge){first_corner + corner + 1, NO_INDEX});
        set_side(builder, first + 2, (half_edge){first_corner + (corner + 2) % 4, half ? 2 : NO_INDEX});
    }
}

/* Coarse to fine along the Hilbert curve: walks are short, and no point gathers a large fan. */
static bool insert_points(builder *builder, uint32_t count) {
    uint32_t last = count;
    for (uint32_t stride = MOST_POINTS; stride > 0; stride /= 8) {
        for (uint32_t i = stride - 1; i < count; i += stride) {
            if ((i + 1) / stride % 8 == 0)
                continue;
            if (!insert_point(builder, i, last))
                return false;
            last = i;
        }
    }
    return true;
}

/* The side that leaves `from` for `to`, or else the one just clockwise of that direction. `from` must
 * not be a corner of the square. */
static uint32_t side_towards(const builder *builder, uint32_t from, uint32_t to) {
    const triangulation *mesh = builder->mesh;
    point start = mesh->points[from], end = mesh->points[to];
    uint32_t side = builder->leaving[from];
    while (orient(start, side_end(mesh, side), end) < 0 || orient(start, side_apex(mesh, side), end) >= 0)
        side = side_twin(mesh, side_previous(side));
    return side;
}

/* Either half of an edge that exists, and that does not join two corners of the square. */
static uint32_t side_joining(const builder *builder, edge_ends ends) {
    return ends.from < ends.to ? side_towards(builder, ends.from, ends.to)
                               : side_towards(builder, ends.to, ends.from);
}

static edge_ends ends_of(const triangulation *mesh, uint32_t side) {
    return (edge_ends){mesh->sides[side].origin, mesh->sides[side_next(side)].origin};
}

/* Lists the edges that the line crosses from `side` on, and gives the first point that lies on it. */
static bool list_crossings(builder *builder, uint32_t side, segment line, uint32_t *reached) {
    const triangulation *mesh = builder->mesh;
    builder->crossing.count = 0;
    for (;;) {
        if (!array_push(builder->scratch, &builder->crossing, ends_of(mesh, side)))
            return false;
        uint32_t twin = side_twin(mesh, side);
        int64_t turn = orient(line.a, line.b, side_apex(mesh, twin));
        *reached = mesh->sides[side_previous(twin)].origin;
        if (turn == 0)
            return true;
        side = turn > 0 ? side_next(twin) : side_previous(twin);
    }
}

/* Flips the listed edges until none crosses the line (Sloan, 1993). */
static bool flip_crossings(builder *builder, segment line) {
    const triangulation *mesh = builder->mesh;
    builder->made.count = 0;
    for (size_t i = 0; builder->crossing.count > 0; i = i + 1 < builder->crossing.count ? i + 1 : 0) {
        if (!budget_ok_every(builder->scratch->budget, 1024, builder->steps++))
            return false;
        uint32_t side = side_joining(builder, builder->crossing.items[i]);
        segment other = {side_apex(mesh, side), side_apex(mesh, side_twin(mesh, side))};
        if (!segments_cross(other, (segment){side_start(mesh, side), side_end(mesh, side)}))
            continue;
        flip(builder, side);
        builder->crossing.items[i] = ends_of(mesh, side);
        if (segments_cross(other, line))
            continue;
        builder->crossing.items[i] = builder->crossing.items[--builder->crossing.count];
        if (!array_push(builder->scratch, &builder->made, ends_of(mesh, side)))
            return false;
    }
    return true;
}

static bool settle_made_edges(builder *builder) {
    for (size_t i = 0; i < builder->made.count; i++)
        if (!array_push(builder->scratch, &builder->suspect, side_joining(builder, builder->made.items[i])))
            return false;
    builder->made.count = 0;
    return restore_delaunay(builder, false);
}

/* An edge that runs through other points becomes a wall from each to the next. */
static bool insert_edge(builder *builder, edge_ends edge) {
    const triangulation *mesh = builder->mesh;
    while (edge.from != edge.to) {
        uint32_t side = side_towards(builder, edge.from, edge.to), reached = ends_of(mesh, side).to;
        segment line = {mesh->points[edge.from], mesh->points[edge.to]};
        if (orient(line.a, line.b, mesh->points[reached]) != 0) {
            if (!list_crossings(builder, side_next(side), line, &reached) ||
                !flip_crossings(builder, (segment){line.a, mesh->points[reached]}))
                return false;
            side = side_towards(builder, edge.from, reached);
        }
        set_side(builder, side, (half_edge){edge.from, mesh->sides[side].twin | WALL});
        if (!settle_made_edges(builder))
            return false;
        edge.from = reached;
    }
    return true;
}

static bool build(builder *builder, const plane_graph *graph, uint32_t *edge_sides) {
    uint32_t count = (uint32_t)graph->point_count;
    if (count > 0)
        memcpy(builder->mesh->points, graph->points, count * sizeof(point));
    start_square(builder, count);
    if (!insert_points(builder, count))
        return false;
    for (size_t i = 0; i < graph->edge_count; i++)
        if (!insert_edge(builder, graph->edges[i]))
            return false;
    for (size_t i = 0; edge_sides && i < graph->edge_count; i++)
        edge_sides[i] = side_towards(builder, graph->edges[i].from, graph->edges[i].to);
    return true;
}

bool triangulate(const plane_graph *graph, triangulation *result, uint32_t *edge_sides, arena *memory) {
    if (graph->point_count >= MOST_POINTS) {
        budget_stop(memory->budget, BUDGET_MEMORY);
        return false;
    }
    *result = (triangulation){.point_count = (uint32_t)graph->point_count + 4};
    result->points = arena_new(memory, point, result->point_count);
    result->sides = arena_new(memory, half_edge, 4 * (2 * graph->point_count + 2));
    arena scratch = arena_make(memory->budget);
    builder builder = {.mesh = result, .scratch = &scratch};
    builder.leaving = arena_new(&scratch, uint32_t, result->point_count);
    bool built = result->points && result->sides && builder.leaving && build(&builder, graph, edge_sides);
    arena_free(&scratch);
    return built;
}
