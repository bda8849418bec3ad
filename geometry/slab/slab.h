/* A slab: the poses of a body whose origin is on a segment, its rail, within a range of headings. If the
 * rail is one point it is a vertical line. All is in grid units, shares of the rail and ticks.
 *
 * The body is blocked where one of its sides crosses an obstacle's edge. A body that starts free cannot get
 * into an obstacle, or round one, in any other way. */
#pragma once

#include "geometry/region.h"
#include "geometry/slab/contact.h"

/* Curves that every slab has, at these indices: the shares 0 and 1. */
enum { RAIL_START, RAIL_END };

/* A side crosses an edge where the first two contacts are on the left and the last two on the right. One
 * that is so throughout the slab is NO_INDEX. Rings cross in both directions if at all, so one will do. */
typedef struct {
    uint32_t curves[4];
} blocker;

/* The shares between two curves. */
typedef struct {
    uint32_t floor, ceiling;
} band;

typedef struct {
    segment rail;
    int32_t first, last; /* ticks */
    ARRAY(contact) curves;
    ARRAY(blocker) blockers;
    /* The column that slab_cut made last. */
    contact_value *values; /* of each curve */
    band *gaps, *spare;
    size_t gap_count;
} slab;

/* `rings` outline the body at tick 0, and may overlap. `edges` must have no capsules, and hold all that the
 * body can reach. The slab's first three fields are set by the caller, and the rest are zeros. */
bool slab_gather(slab *slab, const chain_array *rings, const region *edges, arena *arena);

/* Finds the free bands at one tick, in order along the rail. Exact. */
void slab_cut(slab *slab, int32_t tick);

static inline double slab_share(const slab *slab, uint32_t curve, int32_t tick) {
    return contact_at(&slab->curves.items[curve], tick).share;
}
