/* Chooses hubs greedily: next comes the corner that lies on the most shortest paths still uncovered, as
 * counted in a sample of search trees (after Delling et al., 2014). The order decides the labels' size. */
#pragma once

#include "planners/visibility/hub_search.h"

typedef struct forest_node forest_node;

typedef struct {
    ARRAY(forest_node) nodes;
    size_t live;       /* nodes whose path is not yet covered */
    uint32_t *newest;  /* for each corner, the latest of its nodes */
    uint64_t *paths;   /* for each corner, the uncovered paths through it */
    uint32_t *present; /* for each corner, its live nodes */
    heap best;
    index_array stack;
    size_t corner_count;
    arena *arena;
} forest;

bool forest_make(forest *forest, size_t corner_count, arena *arena);

/* Forgets all trees. */
void forest_clear(forest *forest);

bool forest_add(forest *forest, const branch *tree, size_t count);

/* Call once after adding trees, and before taking hubs. */
bool forest_rank(forest *forest);

/* Gives the best corner, or NO_INDEX if none lies on a path, and counts its paths as covered. */
bool forest_take(forest *forest, uint32_t *corner);
