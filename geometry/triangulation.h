/* Triangles joined by half-edges, and the constrained Delaunay triangulation of a plane graph.
 *
 * Half-edge 4t + i, for i below 3, is side i of triangle t. Sides run counter-clockwise, so a triangle
 * lies to the left of each of its own. The triangles fill a square just beyond GRID_LIMIT, whose
 * corners are the last four points. */
#pragma once

#include "geometry/snap.h"

/* Set in a side's `twin` if the side is an edge of the graph, or of the square. */
#define WALL UINT32_C(0x80000000)

typedef struct {
    uint32_t origin; /* the point that the side leaves */
    uint32_t twin;   /* the same side in the next triangle, with WALL; NO_INDEX round the square */
} half_edge;

typedef struct {
    point *points;
    half_edge *sides; /* four for each triangle; the `origin` of the fourth is the triangle's label */
    uint32_t point_count, triangle_count;
} triangulation;

/* Labels start as NO_INDEX. If `edge_sides` is not NULL it gets, for each edge, the side that leaves the
 * edge's start along it. Allocates the result in `arena`. */
bool triangulate(const plane_graph *graph, triangulation *result, uint32_t *edge_sides, arena *arena);

/* A triangle that holds p, inside or on a side, found by walking from the triangle `from`. */
uint32_t triangulation_walk(const triangulation *triangles, uint32_t from, point p);

/* Gives `label` to the triangle and to all that can be reached from it without crossing a wall, and
 * lists them in `face`. The triangle must be unlabelled. */
bool triangulation_label_face(const triangulation *triangles, uint32_t first, uint32_t label,
                              index_array *face, arena *scratch);

/* The centre of the triangle's inscribed circle, and its radius. */
vec2 triangle_incenter(const triangulation *triangles, uint32_t triangle, double *radius);

static inline uint32_t side_next(uint32_t side) {
    return (side & ~3U) | (0x09U >> 2 * (side & 3) & 3); /* 1, 2, 0: a table in bits, with no branch */
}

static inline uint32_t side_previous(uint32_t side) {
    return (side & ~3U) | (0x12U >> 2 * (side & 3) & 3); /* 2, 0, 1 */
}

static inline uint32_t side_triangle(uint32_t side) {
    return side / 4;
}

static inline bool side_is_wall(const triangulation *triangles, uint32_t side) {
    return triangles->sides[side].twin & WALL;
}

/* Not for the sides of the square. */
static inline uint32_t side_twin(const triangulation *triangles, uint32_t side) {
    return triangles->sides[side].twin & ~WALL;
}

static inline point side_start(const triangulation *triangles, uint32_t side) {
    return triangles->points[triangles->sides[side].origin];
}

static inline point side_end(const triangulation *triangles, uint32_t side) {
    return side_start(triangles, side_next(side));
}

/* The corner of the triangle that the side does not touch. */
static inline point side_apex(const triangulation *triangles, uint32_t side) {
    return side_start(triangles, side_previous(side));
}

static inline uint32_t *triangle_label(const triangulation *triangles, uint32_t triangle) {
    return &triangles->sides[4 * (size_t)triangle + 3].origin;
}
