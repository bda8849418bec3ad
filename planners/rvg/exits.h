/* Ways out of a tight spot. A pose may be free and yet in no layer, since their shapes are larger than the
 * robot. It then gets out by slides and turns that the swept check certifies: always on from the stop with
 * the widest swing so far, until one has room to turn round. */
#pragma once

#include "planners/rvg/probe.h"

typedef struct {
    rvg_node node;
    pose pose;     /* free; and exact, where the node is rounded to the grid */
    uint32_t from; /* the stop that it was reached from, in one straight move */
    facing facing; /* on that move */
    bool is_opening, is_spent;
} stop;

typedef struct {
    probe *probe;
    bool forwards, backwards; /* the gears that may be used, as seen from the tight spot */

    ARRAY(stop) stops; /* the first is the spot itself */
    bool reaches_room;
} exits;

/* Set the probe and the gears, and leave the rest zero. */
bool exits_find(exits *exits, pose spot);

/* The same, for the ways that start with a run in one direction, along the heading or against it. */
bool exits_find_along(exits *exits, pose spot, vec2 along);
