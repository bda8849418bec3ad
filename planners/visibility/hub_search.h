/* The pruned search behind hub labels: the tree of taut shortest paths from one corner, as far as they
 * are not yet covered by the labels made so far. */
#pragma once

#include "base/heap.h"
#include "planners/visibility/corners.h"

/* A label in the making. Ties are judged in double precision. */
typedef struct {
    double distance;
    uint32_t hub;
    uint32_t toward; /* the next corner on the way to the hub */
} draft_label;

typedef struct {
    draft_label *items; /* charged to the budget, outside any arena: they grow for the whole build */
    uint32_t count, capacity;
} draft;

/* An arc with what a search needs of it worked out. */
typedef struct {
    double length;
    uint32_t corner;
    uint32_t first_next, end_next; /* the arcs that may follow it */
} hop;

typedef struct {
    double distance;
    uint32_t corner;
    uint32_t parent; /* an index into the tree; NO_INDEX at the root */
} branch;

typedef ARRAY(branch) branch_array;

typedef struct {
    double distance;
    uint32_t hop, parent;
} arrival;

/* What all threads share. Only `drafts` changes, and never during a search. */
typedef struct {
    const corner_graph *graph;
    hop *hops;
    draft *drafts; /* for each corner */
} hub_network;

typedef struct {
    const hub_network *network;
    arrival *arrivals; /* for each corner */
    double *from_root; /* for each hub */
    index_array touched;
    heap open;
    branch_array tree; /* the result: the root first, and parents before their children */
    arena *arena;
} hub_search;

bool hub_network_make(hub_network *network, const corner_graph *graph, arena *arena);
bool hub_search_make(hub_search *search, const hub_network *network, arena *arena);
bool hub_search_run(hub_search *search, uint32_t root);
