/* One round of FMT* (Janson et al., 2015) or MPLB (Salzman and Halperin, 2015). These are false if the search
 * is over. What they make lasts for the round. */
#pragma once

#include "planners/single/marching/disk_graph.h"

/* The parameters of both. */
enum { MARCH_SAMPLES, MARCH_BUDGET_MS };

/* For each vertex, its cost to the goal if every motion of the graph were free. Infinite for one that lies on
 * no way from the start that costs less than `limit`. Tests no motion. */
bool march_bounds(disk_graph *graph, double limit, double **to_go);

typedef struct {
    uint32_t goal; /* NO_INDEX if none was reached */
    double cost;
    const uint32_t *parents;
} march_result;

/* Grows a tree from the start, in order of cost plus `to_go`, until it reaches the goal. It leaves out the
 * vertices at which that sum reaches `limit`. `to_go` may be NULL for zeros. */
bool march(disk_graph *graph, const double *to_go, double limit, march_result *result);
