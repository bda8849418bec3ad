/* Snap rounding (Hobby, 1999): from segments that may cross and overlap to a plane graph on the grid.
 * Each end and each crossing makes its grid cell hot, and each segment is bent through the centre of
 * every hot cell that it passes. No edges cross afterwards, and none has moved by a whole unit. */
#pragma once

#include "geometry/box_tree.h"
#include "geometry/grid.h"

typedef ARRAY(segment) segment_array;

typedef struct {
    uint32_t from, to;
} edge_ends;

typedef struct {
    point *points; /* distinct, in Hilbert order */
    size_t point_count;
    edge_ends *edges; /* may repeat */
    size_t edge_count;
} plane_graph;

bool snap_round(const segment *segments, size_t count, plane_graph *graph, arena *arena);

/* Builds a tree whose item i is segments[i]. */
bool segment_tree_build(box_tree *tree, const segment *segments, size_t count, arena *arena);

static inline void segment_search_start(box_search *search, const box_tree *tree, segment s) {
    box_search_start(search, tree, point_vec(s.a), point_vec(s.b), (vec2){1, 1});
}
