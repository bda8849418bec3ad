/* The ways in which a tree grows. Each is true if it added a vertex, which is then the newest. */
#pragma once

#include "planners/tiling/tree.h"

/* A step of dRRT: from the vertex nearest a random configuration, along the edge that points most nearly at
 * it. */
bool tiling_grow_at_random(tiling_tree *tree, rng *rng);

/* The same for the goal, with nearness and direction as the compass has them. */
bool tiling_grow_to_goal(tiling_tree *tree, rng *rng);

/* These two leave the roadmap, and so must test the chain against itself too. One joins a loose vertex to
 * shapes that are like it. The other makes a short motion to a new loose vertex, for where no shape fits. */
bool tiling_attach(tiling_tree *tree, uint32_t vertex, rng *rng);
bool tiling_grow_loose(tiling_tree *tree, rng *rng);
