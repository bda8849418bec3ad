/* A* in the homotopy-augmented visibility graph. */
#pragma once

#include "planners/tether/reel.h"

typedef struct {
    site start, goal;    /* in the robot's mesh */
    cable cable;         /* with the robot at the start's site */
    site goal_for_cable; /* the goal's site, in the cable's mesh */
    foothold tie;        /* the goal itself, in the cable's mesh */
} tether_trip;

/* Replaces `way` with the corners of the shortest way on which the cable holds. False if there is none, or
 * if the budget stopped. */
bool tether_search(reel *reel, const tether_trip *trip, point_array *way);
