/* Solids as convex pieces. A mesh is its triangles, grouped into parts that hang together. A part that is
 * the closed surface of a convex body, as a wall or a table's leg mostly is, also has that body as a
 * piece: its hull, which answers for all of its triangles at once. */
#pragma once

#include "geometry/solids/solid.h"

/* The hull of a run of corners, grown by the radius. */
typedef struct {
    uint32_t first, count;
    uint32_t owner;
    uint32_t part;
    double radius;
} piece;

typedef struct {
    box3 box;
    uint32_t piece_count; /* without its hull */
    uint32_t hull;        /* or NO_INDEX */
} solid_part;

/* Start from all zeros. */
typedef struct {
    ARRAY(vec3) points;
    /* A robot's: for each point a way into the body, no longer than 1. Moved a little along these, it
     * misses what it only touches. Its triangles stay joined, so it still cannot pass through anything. */
    ARRAY(vec3) inward;
    index_array corners; /* of points */
    ARRAY(piece) pieces;
    ARRAY(solid_part) parts;
} piece_set;

/* `shrinks` says whether to fill in `inward`, and is the same for every solid of a set. */
bool pieces_add(piece_set *set, const solid *solid, uint32_t owner, bool shrinks, arena *arena);

static inline vec3 piece_corner(const piece_set *set, const piece *piece, size_t index) {
    return set->points.items[set->corners.items[piece->first + index]];
}

static inline bool piece_is_hull(const piece_set *set, uint32_t index) {
    return set->parts.items[set->pieces.items[index].part].hull == index;
}
