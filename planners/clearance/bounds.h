/* What the diagram's own graph tells of the cheapest path, before any sample is placed.
 *
 * A point's height is the logarithm of its clearance. A small step then costs hypot(rise, width), where the
 * rise is the change of height, and the width the step's part square to the spoke, over the clearance. */
#pragma once

#include "planners/clearance/crossing.h"

/* The arrays have an item for each vertex, which is infinite where the cheapest path cannot come. */
typedef struct {
    double end_heights[2];
    double *to_goal; /* no path from the vertex's spokes to the goal has less width */
    double *floors;  /* the height below which no path comes to its spokes, but from an end */
} bounds;

static inline double height_of(const crossing *crossing, double radius) {
    return log(radius - crossing->inset);
}

/* Of the ridge over an end's berth. */
double height_above(const crossing *crossing, size_t end);

/* Lowers a floor to where paths from the ends can come, for a border within `bulge` of the segment. */
double bounds_floor(const bounds *bounds, const crossing *crossing, double by_passes, vec2 a, vec2 b,
                    double bulge);

/* Gives up the paths that save no more than the share `waste` over following the ridges. */
bool bounds_find(bounds *bounds, const crossing *crossing, double waste);
