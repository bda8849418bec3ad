/* The state of one search, shared by its loop (search.c), its expansions (expand.c) and its dealings with the
 * overlay (hazards.c). */
#pragma once

#include "planners/rvg/guide.h"
#include "planners/rvg/labels.h"

/* An arc of the annex. */
typedef struct {
    rvg_arc arc;
    uint32_t next;
} link_entry;

/* An obstacle of the overlay that some leg has come near. It waits in the queue with the least key of those
 * legs, and joins the annex if its turn comes. */
typedef struct {
    uint32_t owner;
    double key; /* below 0 once it has joined */
} hazard;

typedef struct {
    annex *annex;
    const rvg_map *map;
    arena *arena;
    guide guide;
    label_book book;
    heap open;            /* of labels */
    int32_t goal_heading; /* below 0 for any */
    double first_key, least_band;
    ARRAY(link_entry) links;
    size_t edges_filed;
    ARRAY(hazard) hazards;
} frontier;

static inline bool frontier_push(frontier *search, label new, double key) {
    uint32_t index = (uint32_t)search->book.all.count;
    if (new.state == LABEL_OPEN) {
        visit *visit = &search->book.visits.items[new.leg.node];
        new.next = visit->first_label;
        visit->first_label = index;
    }
    return array_push(search->arena, &search->book.all, new) &&
           heap_push(search->arena, &search->open, key, index);
}

/* Queues the label of the start. */
bool frontier_seed(frontier *search);

/* One round of the expansion of a label that has come to the front of the queue with this key. */
bool frontier_expand(frontier *search, uint32_t index, double key);

/* Lets a label that has been expanded follow an arc that its node did not have then. */
bool frontier_catch_up(frontier *search, uint32_t index, rvg_arc arc);

/* Whether the overlay leaves a new label's leg free. Queues the obstacles that the leg comes near. */
bool hazards_allow(frontier *search, const label *new, double key, bool *allowed);
