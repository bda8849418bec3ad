/* Where a shape that does not turn may stand: the complement of a Minkowski sum.
 *
 * Each ring is convolved with each convex part of the shape, and the curve is grown by a few grid units,
 * which outweighs all rounding and closes the gaps between things that touch. Segments that lie deep
 * inside the sum are dropped. The rest carve the plane into faces, each wholly free or wholly blocked,
 * and one collision test for each face tells which. */
#pragma once

#include "geometry/grid_obstacles.h"
#include "geometry/mesh.h"

/* How far, in grid units, free space keeps from the obstacles; up to twice that at corners. */
enum { FREE_SPACE_GROWTH = 4 };

/* The outline of the places in the obstacles' window for the origin of a shape, which is given as convex
 * parts in metres. */
bool free_space_outline(const grid_obstacles *obstacles, const chain *parts, size_t count, outline *result,
                        arena *arena);

/* The same, triangulated. */
bool free_space_mesh(const grid_obstacles *obstacles, const chain *parts, size_t count, mesh *result,
                     arena *arena);
