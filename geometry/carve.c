#include "geometry/carve.h"

#include "geometry/triangulation.h"

enum { REJECTED, ACCEPTED };

static bool on_square(const triangulation *triangles, uint32_t triangle) {
    const half_edge *sides = &triangles->sides[4 * (size_t)triangle];
    return sides[0].twin == NO_INDEX || sides[1].twin == NO_INDEX || sides[2].twin == NO_INDEX;
}

/* The point of the face that is surest to be clear of its sides. */
static bool find_sample(const triangulation *triangles, const index_array *face, vec2 *sample) {
    double widest = 0;
    for (size_t i = 0; i < face->count; i++) {
        if (on_square(triangles, face->items[i]))
            return false;
        double radius;
        vec2 center = triangle_incenter(triangles, face->items[i], &radius);
        if (radius > widest) {
            widest = radius;
            *sample = center;
        }
    }
    return widest >= CARVE_THINNEST;
}

static bool judge_faces(const triangulation *triangles, face_test *accepts, void *context, arena *scratch) {
    index_array face = {0};
    for (uint32_t triangle = 0, faces = 0; triangle < triangles->triangle_count; triangle++) {
        if (*triangle_label(triangles, triangle) != NO_INDEX)
            continue;
        if (!budget_ok_every(scratch->budget, 1024, faces++) ||
            !triangulation_label_face(triangles, triangle, REJECTED, &face, scratch))
            return false;
        vec2 sample = {0, 0};
        if (find_sample(triangles, &face, &sample) && accepts(context, sample))
            for (size_t i = 0; i < face.count; i++)
                *triangle_label(triangles, face.items[i]) = ACCEPTED;
    }
    return true;
}

static bool borders(const triangulation *triangles, uint32_t side) {
    return *triangle_label(triangles, side_triangle(side)) == ACCEPTED &&
           *triangle_label(triangles, side_triangle(side_twin(triangles, side))) == REJECTED;
}

static uint32_t next_border(const triangulation *triangles, uint32_t side) {
    for (side = side_next(side); !borders(triangles, side);)
        side = side_next(side_twin(triangles, side));
    return side;
}

static bool runs_straight(const triangulation *triangles, uint32_t side, uint32_t next) {
    return orient(side_start(triangles, side), side_end(triangles, side), side_end(triangles, next)) == 0;
}

static bool trace_ring(const triangulation *triangles, uint32_t first, bool *traced, outline *result,
                       arena *arena) {
    while (runs_straight(triangles, first, next_border(triangles, first)))
        first = next_border(triangles, first);
    point from = side_end(triangles, first);
    for (uint32_t side = next_border(triangles, first), next; !traced[side]; side = next) {
        traced[side] = true;
        next = next_border(triangles, side);
        if (runs_straight(triangles, side, next))
            continue;
        if (!array_push(arena, &result->walls, (segment){from, side_end(triangles, side)}))
            return false;
        from = side_end(triangles, side);
    }
    return array_push(arena, &result->ring_ends, (uint32_t)result->walls.count);
}

static bool trace_rings(const triangulation *triangles, outline *result, arena *memory, arena *scratch) {
    bool *traced = arena_zeroed(scratch, bool, 4 * (size_t)triangles->triangle_count);
    if (!traced)
        return false;
    for (uint32_t side = 0; side < 4 * triangles->triangle_count; side++)
        if (side % 4 < 3 && !traced[side] && borders(triangles, side) &&
            !trace_ring(triangles, side, traced, result, memory))
            return false;
    return true;
}

bool carve(const segment *segments, size_t count, face_test *accepts, void *context, outline *result,
           arena *memory) {
    *result = (outline){0};
    arena scratch = arena_make(memory->budget);
    plane_graph graph;
    triangulation triangles;
    bool carved = snap_round(segments, count, &graph, &scratch) &&
                  triangulate(&graph, &triangles, NULL, &scratch) &&
                  judge_faces(&triangles, accepts, context, &scratch) &&
                  trace_rings(&triangles, result, memory, &scratch);
    arena_free(&scratch);
    return carved;
}
