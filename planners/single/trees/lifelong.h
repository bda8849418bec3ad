/* The cheapest ways from vertex 0 of a web that changes: Lifelong Planning A* (Koenig, Likhachev and Furcy,
 * 2004). With no goal and no heuristic it is the dynamic shortest paths of Ramalingam and Reps (1996). */
#pragma once

#include "planners/single/trees/growth.h"
#include "planners/single/trees/web.h"

typedef struct {
    double cost;    /* as of when it was last expanded: g */
    double offered; /* the least by way of any neighbour: rhs */
    double to_go;   /* a consistent bound */
    uint32_t parent;
    bool is_goal;
} waymark;

/* Set the first group of fields, and leave the rest 0. */
typedef struct {
    const web *web;
    arena *arena;
    bool certified_only;
    bool lists_lowered;

    ARRAY(waymark) marks;
    heap queue;
    index_array goals;
    uint32_t best;       /* the cheapest goal; 0, which is never one, for none */
    index_array lowered; /* vertices that were given a cost; for the owner to empty */
} lifelong;

/* These are false if the budget stopped. Each change to the web is followed by one that tells of it. */

/* The web has a new vertex. `to_go` is 0 at a goal. */
bool lifelong_add(lifelong *lifelong, double to_go, bool is_goal);

/* The same, for a search that heads for the growth's goal. */
bool lifelong_add_newest(lifelong *lifelong, const growth *growth);

/* An arc was certified. */
bool lifelong_admit(lifelong *lifelong, uint32_t from, uint32_t to);

/* An arc was removed. */
bool lifelong_withdraw(lifelong *lifelong, uint32_t from, uint32_t to);

/* Brings the cheapest way to a goal up to date; if there is no goal, that to every vertex. */
bool lifelong_settle(lifelong *lifelong);

static inline double lifelong_best_cost(const lifelong *lifelong) {
    return lifelong->best ? lifelong->marks.items[lifelong->best].cost : INFINITY;
}

/* The states on the way to the cheapest goal, if there is one. If no arc was ever removed, it need not have
 * settled. */
bool lifelong_route(const lifelong *lifelong, const tree *tree, state_route *route);
