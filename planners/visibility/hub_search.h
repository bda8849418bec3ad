/* The pruned search behind hub labels: the tree of taut shortest paths from one corner, as far as they
 * are not yet covered by the labels made so far. */
#pragma once

#include "base/heap.h"
#include "planners/visibility/hubs.h"

/* What a label in the making has beside its hub and rough distance. Searches read millions of labels and
 * need this for few, so it is kept apart. */
typedef struct {
    double distance; /* ties are judged in double precision */
    uint32_t toward; /* the next corner on the way to the hub; NO_INDEX at the hub */
} label_detail;

/* Charged to the budget, outside any arena: they grow for the whole build. The details follow the labels
 * in one block. */
typedef struct {
    label *labels;
    uint32_t count, capacity;
} draft;

enum { DRAFT_LABEL_SIZE = sizeof(label) + sizeof(label_detail) };

static inline label_detail *draft_details(const draft *draft) {
    return (label_detail *)(void *)(draft->labels + draft->capacity);
}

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

/* What all threads share. Only the last two change, and never during a search. */
typedef struct {
    const corner_graph *graph;
    hop *hops;
    draft *drafts;           /* for each corner */
    const uint32_t *rank_of; /* for each corner; NO_INDEX until it is a hub */
} hub_network;

typedef struct {
    const hub_network *network;
    arrival *arrivals;        /* for each corner */
    float *roughly_from_root; /* for each hub; infinite unless the root has a label for it */
    double *from_root;        /* the same, where that is finite */
    index_array touched;
    heap open;
    branch_array tree; /* the result: the root first, and parents before their children */
    arena *arena;
} hub_search;

bool hub_network_make(hub_network *network, const corner_graph *graph, const uint32_t *rank_of, arena *arena);
bool hub_search_make(hub_search *search, const hub_network *network, arena *arena);
bool hub_search_run(hub_search *search, uint32_t root);

/* Once every corner is a hub: makes the finished labels, of which there are `count`, from the drafts. */
bool hub_labels_file(hub_labels *result, const hub_network *network, size_t count, arena *memory,
                     arena *scratch);
