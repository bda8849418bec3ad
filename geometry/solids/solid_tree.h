/* Convex pieces under a binary tree of oriented boxes (Gottschalk, Lin and Manocha, 1996). */
#pragma once

#include "geometry/solids/pieces.h"

enum { SOLID_TREE_DEPTH = 72 };

/* In single precision, from the tree's origin. */
typedef struct {
    float center[3], half[3], axes[3][3];
    float blur;     /* the most by which rounding has moved the box's surface */
    float reach;    /* from the origin to its farthest point */
    uint32_t child; /* the first of two that lie side by side, or NO_INDEX */
    uint32_t piece; /* that answers for all below it, or NO_INDEX. With children, it is a hull. */
    bool aligned;   /* whether its axes are the world's */
    bool filled;    /* whether its piece is the box itself */
    bool round;     /* whether its piece is a sphere */
} solid_node;

/* Start from all zeros, add to the pieces, then index it. After that it never changes. */
typedef struct {
    piece_set set;
    vec3 origin;
    ARRAY(solid_node) nodes; /* the root is the first; none if there are no pieces */
} solid_tree;

/* Tests are quickest near `origin`. A robot's must be (0, 0, 0). */
bool solid_tree_index(solid_tree *tree, vec3 origin, arena *arena);
