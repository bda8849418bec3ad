/* The swept check for a link: a segment whose two ends each move in a straight line, at a steady pace. */
#pragma once

#include "geometry/region.h"

typedef struct {
    vec2 from, to;
} stroke;

static inline stroke stroke_still(vec2 at) {
    return (stroke){at, at};
}

/* Whether the link from a to b comes nearer than `reach`, which is above 0, to the moving point p. It may
 * overlook an approach that is nearer by less than `slack`. The link never shrinks to a point. */
bool link_nears_point(stroke a, stroke b, stroke p, double reach, double slack);

/* The same for an edge's segment, which the link does not cross at the start. */
bool link_nears_edge(stroke a, stroke b, const region_edge *edge, double reach, double slack);

/* Whether at some instant they cross, with all four ends farther than `depth` from the other's line. */
bool link_cuts_edge(stroke a, stroke b, const region_edge *edge, double depth);
