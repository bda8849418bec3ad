/* Fewer corners for an outline, by growing it only. */
#pragma once

#include "geometry/polygon.h"

/* `rings` is a shell and its holes, none of which touches itself, with the inside on their left. Each run
 * of corners that dips inwards by no more than `tolerance` is replaced by its chord, in place, and holes
 * no wider than twice that are filled. The rings still do not cross. */
bool polygon_smooth(chain_array *rings, double tolerance, arena *scratch);
