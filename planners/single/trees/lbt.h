/* LBT-RRT (Salzman and Halperin, 2016), as corrected in the journal. Its web holds every arc of RRG's and
 * those not yet known to be blocked, so costs in it are lower bounds on RRG's. Motions are tested only as
 * needed to keep the certified way within 1 + epsilon of that bound: for every vertex, or if lazy for the
 * goal alone.
 *
 * Both point into themselves, so they stay where they were opened. */
#pragma once

#include "planners/single/trees/lifelong.h"
#include "planners/single/trees/rewiring.h"

typedef struct {
    growth growth;
    vicinity near;
    web web;
    double factor; /* 1 + epsilon */
    lifelong bounds;
    rewiring certified;
    heap suspects; /* vertices that may cost too much, by their bounds */
} lbt;

bool lbt_open(lbt *lbt, search *search);

/* Adds one vertex. False if the search is over instead. */
bool lbt_advance(lbt *lbt);

typedef struct {
    growth growth;
    vicinity near;
    web web;
    double factor;
    lifelong bounds, certified;
} lazy_lbt;

bool lazy_lbt_open(lazy_lbt *lbt, search *search);
bool lazy_lbt_advance(lazy_lbt *lbt);
