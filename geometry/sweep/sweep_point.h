/* The swept check for a point, behind sweep.h. */
#pragma once

#include "geometry/sweep/sweep.h"

collision sweep_point(const terrain *terrain, const pose *path, size_t count, arena *scratch);
