/* A graph over a tree's vertices, whose arcs come and go and need not be certified. */
#pragma once

#include "planners/single/trees/tree.h"

typedef struct {
    uint32_t other : 31;
    uint32_t certified : 1;
    float cost; /* above 0 */
} arc;

typedef ARRAY(arc) arc_array;

/* Where motions can be made backwards, one arc serves both ways, and a vertex has one list. */
typedef struct {
    ARRAY(arc_array) lists;
    bool directed;
} web;

static inline arc_array *web_arriving(const web *web, uint32_t vertex) {
    return &web->lists.items[(size_t)vertex << web->directed];
}

static inline arc_array *web_leaving(const web *web, uint32_t vertex) {
    return web_arriving(web, vertex) + web->directed;
}

/* The arcs that a tree's newest vertex may have: with its parent, and with 2 e ln n neighbours each way,
 * which is enough for asymptotic optimality in any dimension (Karaman and Frazzoli, 2011). Start from zeros,
 * but for the first two fields.
 */
typedef struct {
    bool doubled; /* whether to take twice as many, for samples that crowd together */
    bool rough;   /* whether costs may be those of the index, which no heuristic is consistent with */

    arc from_parent;
    arc_array arriving; /* from the others */
    arc_array own_leaving;
    neighbour_array found;
    bool directed;
} vicinity;

bool vicinity_find(vicinity *vicinity, const tree *tree);

static inline arc_array *vicinity_leaving(vicinity *vicinity) {
    return vicinity->directed ? &vicinity->own_leaving : &vicinity->arriving;
}

/* The last arc takes its place. */
static inline void arcs_remove(arc_array *arcs, const arc *removed) {
    arcs->items[removed - arcs->items] = arcs->items[arcs->count - 1];
    arcs->count--;
}

/* Adds the next vertex, with all the arcs of its vicinity; a root has NULL. False if memory ran out. */
bool web_add(web *web, const vicinity *vicinity, arena *arena);

/* The arc must be there. The result lies among those that arrive at `to`. */
const arc *web_find(const web *web, uint32_t from, uint32_t to);

/* Tests an arc's motion, unless that was done before, and then marks the arc as certified or removes it. */
bool web_certify(web *web, const tree *tree, uint32_t from, uint32_t to);
