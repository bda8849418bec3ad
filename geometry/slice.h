/* The room that a body takes as it turns on the spot through a slice of headings. */
#pragma once

#include "geometry/body.h"

/* Convex polygons, one for each part, that together cover the body with its pad at every heading within
 * `half_width` of `middle`. Each is within about `tolerance` metres of the hull of its part's sweep, and so
 * within tolerance + 2 * reach * half_width of the part itself. `half_width` is less than a quarter turn. */
bool slice_cover(const body *body, double middle, double half_width, double tolerance, chain_array *cover,
                 arena *arena);
