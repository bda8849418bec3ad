/* A rapidly-exploring random tree: admitted states, each joined to its parent by a certified motion. */
#pragma once

#include "base/heap.h"
#include "planners/single/search.h"
#include "planners/spaces/cloud.h"

/* The parameters of the planners that grow trees. Each has the first few. */
enum { TREE_STEP, TREE_GOAL_BIAS, TREE_SAMPLES, TREE_BUDGET_MS, TREE_EPSILON, TREE_LAZY };

/* In the place of epsilon. */
enum { TREE_FOCUS = TREE_EPSILON };

typedef struct {
    search *search;
    cloud cloud;
    index_array parents; /* NO_INDEX for a root */
    double stride;       /* the share of a step that it now grows by */
    double step;         /* in cost */
    bool backward;       /* whether its motions lead to the roots, not from them */
} tree;

tree tree_make(search *search, bool backward);

static inline const double *tree_state(const tree *tree, uint32_t vertex) {
    return cloud_state(&tree->cloud, vertex);
}

static inline uint32_t tree_newest(const tree *tree) {
    return (uint32_t)tree->parents.count - 1;
}

static inline bool tree_certify(const tree *tree, uint32_t from, uint32_t to) {
    return space_certify(&tree->search->space, tree_state(tree, from), tree_state(tree, to));
}

/* The state is admitted. False if memory ran out. */
bool tree_add_root(tree *tree, const double *state);

/* The cost of the motion between a vertex and a configuration, the way that the tree is driven. */
double tree_gap(const tree *tree, uint32_t vertex, const double *aim);

uint32_t tree_nearest(const tree *tree, const double *aim);

/* Unless trapped, the tree has a new vertex. Memory that runs out traps it, and stops the budget. */
typedef enum { TREE_TRAPPED, TREE_ADVANCED, TREE_REACHED } extension;

/* One step from a vertex toward a configuration, which does not lie in the tree's own memory. */
extension tree_extend(tree *tree, uint32_t from, const double *aim);

/* The same from the vertex that is nearest to it. */
extension tree_explore(tree *tree, const double *aim);

/* Appends the states between a vertex and its root, both included, in the order that they are driven. */
bool tree_route(const tree *tree, uint32_t vertex, state_route *route);
