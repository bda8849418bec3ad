/* Where a body may stand at one heading. */
#pragma once

#include "geometry/body.h"
#include "geometry/free_space.h"

typedef struct {
    frame frame;       /* holds every place where the body would be within the extent */
    chain_array cover; /* the body as convex parts, turned to the heading */
    double reach;      /* from the origin to the farthest point of those */
    bool fits;         /* false if the body is wider or taller than the extent */
    double arc_tolerance;
} placement;

bool placement_make(placement *result, const body *body, double heading, box2 extent, double arc_tolerance,
                    arena *arena);

/* The free space within a window of the placement's grid. */
bool placement_mesh(const placement *placement, const terrain *terrain, box2 window, mesh *result,
                    arena *arena);

/* The free place nearest to `from`, within `radius` metres. False if there is none, or if the budget
 * stopped. Needs no roadmap, and leaves nothing in `scratch`. */
bool placement_nearest(const placement *placement, const terrain *terrain, vec2 from, double radius,
                       vec2 *nearest, arena *scratch);
