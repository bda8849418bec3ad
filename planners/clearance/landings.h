/* Where a cheapest path can stop losing clearance quickly.
 *
 * Off the ridges it only ever bends down. So once it falls steeply it goes on doing so, until it reaches the
 * goal or a ridge that falls gently. If none is close below, the way is a dead end. */
#pragma once

#include "planners/clearance/bounds.h"

/* The loss of clearance for each unit of length that counts as steep. */
#define STEEP 0.55

typedef struct {
    ARRAY(disc) places;
    box_tree tree;
} landings;

bool landings_find(landings *landings, const crossing *crossing, const bounds *bounds);

/* Whether a steep fall from a place with this radius can end on one. */
bool landings_below(const landings *landings, disc from);
