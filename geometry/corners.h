/* The corners that shortest paths bend round, and the taut lines between them.
 *
 * A path rounds a corner with the obstacle on its right or on its left, so each corner has two nodes.
 * A node's arcs are ordered by how far they swing away from the wall. A path stays taut only if it leaves
 * with no more swing than it arrived with, so the arcs that may follow any arrival are a prefix. */
#pragma once

#include "geometry/mesh.h"

/* Swing by which a path may be slack and still be followed. It covers all rounding many times over. */
#define SWING_TOLERANCE 1e-3F

typedef struct {
    point at;
    point walls[2]; /* as vectors from it: the one after it along the outline, and the one before */
} corner;

/* Node 2c has corner c on the path's right, and node 2c + 1 on its left. */
typedef struct {
    uint32_t to; /* a node */
    float swing;
} arc;

typedef struct {
    uint32_t corner_count, arc_count;
    corner *corners;
    uint32_t *corner_at; /* for each of the mesh's points, its corner or NO_INDEX */
    uint32_t *first_arc; /* for each node, and one more */
    arc *arcs;           /* each edge is here twice, once each way */
} corner_graph;

/* Finds the corners and joins them. Reports progress within [from, to]. */
bool corner_graph_build(corner_graph *graph, const mesh *mesh, float from, float to, arena *arena);

void corner_graph_archive(archive *archive, corner_graph *graph, const mesh *mesh);

/* 0 if a line through the corner in this direction has the obstacle on its right, 1 if on its left, and
 * -1 if it runs into the obstacle. */
static inline int corner_hand(const corner *corner, point direction) {
    int64_t before = point_cross(direction, corner->walls[1]),
            after = point_cross(direction, corner->walls[0]);
    if (__builtin_expect((before | after) == 0, 0))
        return point_dot(direction, corner->walls[0]) < 0;
    int left = (before > 0) | (after > 0), right = (before < 0) | (after < 0);
    return left - 2 * (left & right);
}

/* Grows with the angle from the wall to the direction: 0 along it, 1 at a right angle, 2 at half a turn. */
static inline float corner_swing(const corner *corner, uint32_t hand, point direction) {
    point wall = corner->walls[hand];
    float across = fabsf((float)point_cross(wall, direction)), along = (float)point_dot(wall, direction);
    return 1 - along / (across + fabsf(along));
}

/* The most swing that may follow an arrival along `travel`. The direction of a very short step means
 * little, so anything may follow one. */
static inline float corner_swing_limit(const corner *corner, uint32_t hand, point travel) {
    bool very_short = point_dot(travel, travel) < INT64_C(1) << 28;
    return very_short ? 3 : corner_swing(corner, hand, travel) + SWING_TOLERANCE;
}

/* The arc from one corner to another, and the node that it leaves. False unless the line grazes both. */
static inline bool corner_link(const corner *corners, uint32_t from, uint32_t to, uint32_t *node, arc *link) {
    point direction = point_sub(corners[to].at, corners[from].at);
    int leaving = corner_hand(&corners[from], direction), arriving = corner_hand(&corners[to], direction);
    if (leaving < 0 || arriving < 0)
        return false;
    *node = 2 * from + (uint32_t)leaving;
    *link = (arc){2 * to + (uint32_t)arriving, corner_swing(&corners[from], (uint32_t)leaving, direction)};
    return true;
}

/* One past the last of the node's arcs that has no more than this swing. */
static inline uint32_t corner_graph_taut_end(const corner_graph *graph, uint32_t node, float limit) {
    uint32_t first = graph->first_arc[node], count = graph->first_arc[node + 1] - first;
    for (; count > 1; count -= count / 2)
        first += count / 2 * (graph->arcs[first + count / 2 - 1].swing <= limit);
    return first + (count == 1 && graph->arcs[first].swing <= limit);
}
