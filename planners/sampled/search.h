/* A* over a sampled roadmap, between ends that have been joined to it. */
#pragma once

#include "planners/sampled/map.h"
#include "planners/spaces/route.h"

/* A certified motion between an end of the trip and a vertex. */
typedef struct {
    uint32_t vertex;
    float cost;
    const double *end; /* the start, or the state at which it meets the goal */
} ramp;

typedef ARRAY(ramp) ramp_array;

typedef struct {
    const sampled_map *map;
    space *space;
    space *closures; /* the overlay alone, if each edge is to be tested against it; else NULL */
    const target *goal;
    ramp_array entries, exits;
    workspace *work;
} roadmap_search;

/* Sets the cheapest route, if there is one. */
bool search_roadmap(const roadmap_search *search, state_route *route);
