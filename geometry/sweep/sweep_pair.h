/* The swept check for arcs, and for two bodies that both move. */
#pragma once

#include "geometry/glide.h"
#include "geometry/terrain.h"

/* Whether two bodies, without their pads, stay `distance` apart at every instant, less the slack. A point
 * must keep half the slack from a body that is not convex. False too if the budget stops. */
bool bodies_stay_apart(const body *a, const glide *a_moves, const body *b, const glide *b_moves,
                       double distance, double slack, budget *budget);

/* Whether a body misses one edge of the terrain. A point must keep half the slack from it. */
bool body_glides_past(const body *body, const glide *moves, const region_edge *edge, double slack,
                      budget *budget);

/* As sweep_step, along an arc. */
uint32_t sweep_arc(const terrain *terrain, const body *body, const glide *arc, budget *budget);
