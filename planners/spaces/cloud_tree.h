/* The index inside a cloud: static k-d trees, packed eight children to a node, over keys in single
 * precision. A key is the numbers of the metric's terms, with positions taken from the scene's centre. */
#pragma once

#include "base/archive.h"
#include "geometry/lanes.h"
#include "planners/spaces/space.h"

enum { CLOUD_TREE_DEPTH = 11, MOST_KEY_WIDTH = MOST_WIDTH };

/* The blocks of all of a cloud's trees, one after another. */
typedef struct {
    vec3 origin;
    ARRAY(lanes) blocks;
} cloud_keys;

/* Level 0 is the leaves: a key's numbers for eight states, and then their indices. A node above is the
 * centres, and then the half sizes, of its eight children's boxes. A short tree may be leaves alone. */
typedef struct {
    uint32_t first, count; /* of the cloud's states */
    uint32_t levels, unused;
    uint64_t level_start[CLOUD_TREE_DEPTH + 1]; /* among the blocks; after the last level, the end */
} cloud_tree;

static inline size_t term_width(term_type type) {
    return type == TERM_ANGLE ? 1 : type == TERM_PLANE ? 2 : type == TERM_SPACE ? 3 : 4;
}

size_t key_width(const metric *metric);
void key_make(const metric *metric, vec3 origin, const double *state, float *key);

/* Packs the tree's states, which lie in `states` from its `first`, after the blocks before level_start[0]. */
bool cloud_tree_pack(cloud_tree *tree, cloud_keys *keys, const space *space, const double *states,
                     arena *arena);

/* Adds the next state to a tree that is leaves alone, and the last among the blocks. */
bool cloud_tree_append(cloud_tree *tree, cloud_keys *keys, const space *space, const double *states,
                       arena *arena);
