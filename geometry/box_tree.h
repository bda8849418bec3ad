/* Finds the items near a point or a segment: a static, flat tree of boxes, eight to a node, packed
 * along a Hilbert curve. Boxes are single precision and padded, so a search may give items that are a
 * hair too far, and never misses one. */
#pragma once

#include "base/archive.h"
#include "base/array.h"
#include "geometry/vec.h"

typedef float float4 __attribute__((vector_size(16)));

/* Centres and half sizes, from the tree's origin. */
typedef struct {
    float4 x[2], y[2], half_x[2], half_y[2];
} box_node;

enum { BOX_TREE_DEPTH = 12 };

typedef struct {
    vec2 origin;
    uint32_t count, levels;
    uint32_t first_node[BOX_TREE_DEPTH]; /* of each level from the leaves up, then the number of nodes */
    box_node *nodes;
    uint32_t *items;
} box_tree;

/* Item i has boxes[i]. The tree is most precise within `focus`. Allocates the tree in `arena`. */
bool box_tree_build(box_tree *tree, const box2 *boxes, size_t count, box2 focus, arena *arena);

void box_tree_archive(archive *archive, box_tree *tree);

typedef struct {
    const box_tree *tree;
    float x, y, dx, dy, span_x, span_y, across;
    uint32_t level;
    uint32_t node[BOX_TREE_DEPTH];
    uint32_t pending[BOX_TREE_DEPTH]; /* at each level, a bit for each child that is still to be visited */
} box_search;

/* Starts a search for the boxes that a rectangle of half size `reach` meets as it moves from a to b. */
void box_search_start(box_search *search, const box_tree *tree, vec2 a, vec2 b, vec2 reach);

/* The next item, or NO_INDEX. */
uint32_t box_search_next(box_search *search);
