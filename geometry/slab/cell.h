/* One free cell of a slab, cut into trapezoids: each has one critical curve for a floor and one for a ceiling
 * over a range of ticks. Only the cell that is asked for is ever made, not the whole arrangement. */
#pragma once

#include "geometry/slab/slab.h"

/* A pose in a slab. */
typedef struct {
    double share;
    int32_t tick;
} slab_spot;

typedef struct {
    band band;
    int32_t first, last;
    uint32_t parent;  /* the one that it was reached from; NO_INDEX for the first */
    slab_spot inside; /* where it was entered, a tick from its parent; the seed, for the first */
} trapezoid;

typedef ARRAY(trapezoid) slab_cell;

/* A cell of more is cut short. */
enum { MOST_TRAPEZOIDS = 256 };

/* The cell that holds the seed; empty if that is blocked. */
bool slab_flood(slab *slab, slab_spot seed, slab_cell *cell, arena *arena);

/* The spot at `height`, from 0 on the floor to 1 on the ceiling. */
static inline slab_spot trapezoid_spot(const slab *slab, const trapezoid *piece, int32_t tick,
                                       double height) {
    double floor = slab_share(slab, piece->band.floor, tick);
    return (slab_spot){floor + height * (slab_share(slab, piece->band.ceiling, tick) - floor), tick};
}
