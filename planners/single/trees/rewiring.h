/* The cost of each vertex of a tree from its root, kept true while vertices change parents. */
#pragma once

#include "planners/single/trees/growth.h"
#include "planners/single/trees/web.h"

typedef struct {
    uint32_t child, next, previous; /* its first child, and its siblings; NO_INDEX for none */
    float arc_cost;
} kin;

/* Start from zeros but for the tree. */
typedef struct {
    tree *tree;
    ARRAY(double) costs;
    ARRAY(kin) kin;
} rewiring;

/* The tree has a new vertex, whose motion from its parent costs so much. False if memory ran out. */
bool rewiring_add(rewiring *rewiring, float arc_cost);

/* Takes the certified motion as the way to `to`, if that makes it cheaper. */
void rewiring_offer(rewiring *rewiring, uint32_t from, uint32_t to, float arc_cost);

/* The states on the way to the cheapest of the goals, if there is one. */
bool rewiring_route(const rewiring *rewiring, const index_array *goals, state_route *route);

/* The cheapest of the goals, or NO_INDEX. */
uint32_t rewiring_best(const rewiring *rewiring, const index_array *goals);
