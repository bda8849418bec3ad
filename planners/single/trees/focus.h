/* Draws samples where they may improve a path: some close beside it (Akgun and Stilman, 2011), and the rest
 * uniformly among the places that a cheaper one could pass (Gammell et al., 2014). */
#pragma once

#include "planners/single/trees/tree.h"

/* All zeros has no path, and draws uniformly. */
typedef struct {
    index_array path; /* from the goal back */
    double cost;
    double share; /* of the samples that are drawn beside it */
} focus;

/* Takes the way to a vertex for its path. False if memory ran out. */
bool focus_on(focus *focus, const tree *tree, uint32_t goal, double cost, double share);

/* A configuration, free or not. */
void focus_sample(const focus *focus, const tree *tree, double *aim);
