/* The cheapest way over the roadmap and a trip's annex. */
#pragma once

#include "planners/rvg/annex.h"

/* A turn on the spot, then a straight move to a node. The last leg of a route only turns. */
typedef struct {
    uint32_t node;
    int32_t turn, heading; /* in ticks; the heading is the one after the turn */
} leg;

typedef ARRAY(leg) route;

/* The route stays empty if none is found. Obstacles of the overlay join the annex as they get in the way. */
bool search_route(annex *annex, spot goal, weights weights, route *found);
