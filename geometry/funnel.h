/* The shortest way through a row of triangles, decided exactly (Lee and Preparata, 1984). */
#pragma once

#include "base/array.h"
#include "geometry/grid.h"

/* Each gate is a side that is crossed, with `a` on the right hand and `b` on the left. Appends the corners
 * that the way bends at, without its ends. */
bool funnel_on_grid(point from, const segment *gates, size_t count, point to, point_array *bends,
                    arena *arena);
