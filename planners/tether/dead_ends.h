/* Tells the classes from which no shortest path gets to the goal, so that a search need not try the
 * countless ways of winding further.
 *
 * A taut path that has gone well beyond a side of the cable's mesh never crosses back. If the start is not
 * beyond that side too, the cable at the goal therefore runs through it, and so round the fork of its funnel.
 * That is a dead end if even the shortest way on from the fork needs more cable than there is. */
#pragma once

#include "planners/tether/guide.h"
#include "planners/tether/reel.h"

typedef struct {
    const reel *reel;
    tether_guide guide;  /* the cable's */
    index_array lineage; /* the start's lift and its ancestors, falling in number */
    bool everywhere;     /* whether even the shortest cable is too short */
} dead_ends;

/* A point robot's guide serves its cable too; for other robots that is ignored. */
bool dead_ends_find(dead_ends *dead_ends, const reel *reel, uint32_t start_lift, site goal,
                    tether_guide robots);

/* Whether a path that stands at `at`, in this lift, is in one. */
bool is_dead_end(const dead_ends *dead_ends, uint32_t within, point at);
