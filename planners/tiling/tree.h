/* The part of the tiling that a search has reached from one end of its trip. */
#pragma once

#include "base/heap.h"
#include "planners/spaces/cloud.h"
#include "planners/tiling/compass.h"
#include "planners/tiling/map.h"

/* A vertex that is no placed shape, such as an end of the trip, is loose: its shape is NO_INDEX. */
typedef struct {
    facing facing;
    uint32_t parent;
    float estimate; /* the compass's */
    float slide;    /* how far to try sliding it; 0 once that has been tried */
    double *state;
    uint32_t *spent; /* for each joint, a bit for each edge that has been tried */
} tiling_vertex;

#define LOOSE ((facing){NO_INDEX})

/* Counts by a hash. Keys that collide share a count, which only makes the search a little less even. */
typedef struct {
    uint32_t *keys, *counts;
    size_t size, used;
} census;

typedef struct {
    space *space;
    const tiling_map *map;
    arena *arena;
    compass compass;
    ARRAY(tiling_vertex) vertices;
    heap promising; /* the placed shapes that have edges left to try, by estimate and by how crowded they are
                     */
    census placings, crowds;
    float best_estimate;

    /* Nearness goes by three joints. The index takes in new vertices only when it is asked. */
    metric_term terms[3];
    cloud index;
} tiling_tree;

/* The root is an admitted state. False if the budget stopped. */
bool tiling_tree_open(tiling_tree *tree, space *space, const tiling_map *map, const compass_grid *grid,
                      const double *root, const target *goal, arena *arena);

static inline uint32_t tiling_tree_newest(const tiling_tree *tree) {
    return (uint32_t)tree->vertices.count - 1;
}

/* Whether the tree has that shape already, in much the same place. */
bool tiling_tree_has(const tiling_tree *tree, facing facing, const double *state);

/* Copies the state. False if memory ran out. */
bool tiling_tree_add(tiling_tree *tree, uint32_t parent, facing facing, const double *state);

/* The root, if memory ran out. */
uint32_t tiling_tree_nearest(tiling_tree *tree, const double *state);
