/* The swept check for a polygon, behind sweep.h: whether it overlaps an edge during one step. */
#pragma once

#include "geometry/sweep/sweep.h"

uint32_t sweep_polygon(const terrain *terrain, const body *body, pose from, pose to, budget *budget);
