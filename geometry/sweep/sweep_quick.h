/* A quick guess at the swept check of a polygon, in single precision, for eight stretches of a step at
 * once. It is sure only where rounding could not change the answer. */
#pragma once

#include "geometry/glide.h"
#include "geometry/terrain.h"

typedef enum { GUESS_CLEAR, GUESS_UNSURE, GUESS_HIT } guess;

/* Like sweep_step, it looks only at edges, and so takes the body not to be inside an obstacle. */
guess sweep_guess(const terrain *terrain, const body *body, const glide *step);

/* The same for any body that stands still. *room is lowered to a distance that it keeps from every edge. */
guess stand_guess(const terrain *terrain, const body *body, pose at, double *room);
