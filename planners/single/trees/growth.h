/* The loop of RRT, which RRG, RRT* and LBT-RRT share. Without a focus, the vertices that it grows depend on
 * the seed alone, and not on how a planner joins them. */
#pragma once

#include "planners/single/trees/focus.h"

typedef struct {
    tree tree;
    heap untried;      /* the vertices that have not yet stepped toward the goal, nearest to it first */
    index_array goals; /* the vertices that meet it */
    focus focus;       /* left as zeros, samples are uniform */
} growth;

bool growth_open(growth *growth, search *search);

/* For a planner that goes on after its first path, and has the parameters that say for how long. */
bool growth_open_anytime(growth *growth, search *search);

/* Adds one vertex. False if the search is over instead. */
bool growth_advance(growth *growth);

static inline bool growth_is_at_goal(const growth *growth) {
    return growth->goals.count > 0 &&
           growth->goals.items[growth->goals.count - 1] == tree_newest(&growth->tree);
}
