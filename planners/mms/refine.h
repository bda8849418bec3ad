/* Refinement: more slabs and layers where components have failed to join. */
#pragma once

#include "base/heap.h"
#include "planners/mms/survey.h"

typedef struct {
    uint32_t layer, tip;
} lead;

/* The components of the two cells that are to be joined, and all the rest, take turns. */
enum { CAMPS = 3 };

/* Set the first two fields, and leave the rest zeros. */
typedef struct {
    survey *survey;
    uint32_t wanted[2]; /* cells, or NO_INDEX */
    ARRAY(lead) leads;
    heap queues[CAMPS];    /* of leads, the most promising first */
    ARRAY(uint8_t) camps;  /* for each cell, the queue that has its tips */
    uint16_t *visits;      /* hashed by pose and camp */
    size_t bridges, turns; /* when the camps were last seen to, and how many steps have been made */
    bool exhausted;        /* there is no tip to go on from */
} refinery;

/* Follows one lead: a slab, and a layer if the slab reaches anywhere new. */
bool refinery_step(refinery *refinery);

/* Changes the cells that are to be joined. */
static inline void refinery_aim(refinery *refinery, uint32_t a, uint32_t b) {
    refinery->wanted[0] = a;
    refinery->wanted[1] = b;
    refinery->bridges = SIZE_MAX;
}
