/* RRT* (Karaman and Frazzoli, 2011). It tests only the motions that would make a vertex cheaper. */
#include "planners/single/methods.h"
#include "planners/single/trees/rewiring.h"

enum { SAMPLES_PER_FOCUS = 16 };

/* The most promising neighbour first, so that the first free motion is the best. One that is blocked could
 * not have been made cheaper by way of the new vertex, so it is no loss to `rewire`. */
static void choose_parent(rewiring *wiring, arc_array *arriving) {
    const double *costs = wiring->costs.items;
    uint32_t vertex = tree_newest(wiring->tree);
    for (;;) {
        const arc *best = NULL;
        double least = costs[vertex];
        for (const arc *arc = arriving->items; arc < arriving->items + arriving->count; arc++)
            if (costs[arc->other] + arc->cost < least) {
                least = costs[arc->other] + arc->cost;
                best = arc;
            }
        if (!best)
            return;
        if (tree_certify(wiring->tree, best->other, vertex))
            rewiring_offer(wiring, best->other, vertex, best->cost);
        arcs_remove(arriving, best);
    }
}

static void rewire(rewiring *wiring, const arc_array *leaving) {
    const double *costs = wiring->costs.items;
    uint32_t vertex = tree_newest(wiring->tree);
    for (const arc *arc = leaving->items; arc < leaving->items + leaving->count; arc++)
        if (costs[vertex] + arc->cost < costs[arc->other] && tree_certify(wiring->tree, vertex, arc->other))
            rewiring_offer(wiring, vertex, arc->other, arc->cost);
}

static bool refocus(growth *growth, const rewiring *wiring) {
    const search *search = growth->tree.search;
    double share = search_parameter(search, TREE_FOCUS);
    if (share == 0 || !search->has_path || search->samples % SAMPLES_PER_FOCUS != 0)
        return true;
    uint32_t best = rewiring_best(wiring, &growth->goals);
    return focus_on(&growth->focus, &growth->tree, best, wiring->costs.items[best], share);
}

bool rrt_star_search(search *search, state_route *route) {
    growth growth;
    rewiring wiring = {&growth.tree};
    vicinity near = {.doubled = search_parameter(search, TREE_FOCUS) > 0, .rough = true};
    if (!growth_open_anytime(&growth, search) || !rewiring_add(&wiring, 0))
        return false;
    while (growth_advance(&growth) && vicinity_find(&near, &growth.tree) &&
           rewiring_add(&wiring, near.from_parent.cost)) {
        choose_parent(&wiring, &near.arriving);
        rewire(&wiring, vicinity_leaving(&near));
        if (!refocus(&growth, &wiring))
            break;
    }
    return rewiring_route(&wiring, &growth.goals, route);
}
