/* Finds the edges of a node. The build joins the roadmap's nodes this way, and a query its own. */
#pragma once

#include "planners/rvg/map.h"

/* Start from zeros, with the map and the arena set. */
typedef struct {
    const rvg_map *map;
    arena *arena;
    edge_array edges; /* the result */
    sight sight;
} linker;

/* Whether the node is to have edges in the layer. */
bool node_enters(const rvg_map *map, const rvg_node *node, uint32_t layer);

/* Whether a line through the node in this direction keeps out of the obstacle that it is a corner of. */
static inline bool node_is_tangent(const rvg_node *node, point travel) {
    float x = (float)travel.x, y = (float)travel.y, noise = 1e-5F * (fabsf(x) + fabsf(y)) + 4;
    float before = x * node->before.y - y * node->before.x, after = x * node->after.y - y * node->after.x;
    return !(before > noise && after < -noise) && !(before < -noise && after > noise);
}

/* Joins a corner, which the wall leaves, to the later corners of its own layer. */
bool link_corner(linker *linker, uint32_t index, uint32_t wall);

/* Joins a node that enters the layer, and is not one of its corners, to those. Bridges and stops are joined
 * to the landmarks before them too. */
bool link_visitor(linker *linker, uint32_t index, const rvg_node *node, uint32_t layer);

/* Joins two of a query's nodes in those layers that suit both. */
bool link_pair(linker *linker, uint32_t from, const rvg_node *a, uint32_t to, const rvg_node *b);
