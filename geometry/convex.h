/* Convex polygons, as counter-clockwise chains. One point is a convex polygon too. A function that
 * makes one puts it in the arena, and gives NULL points if memory ran out. */
#pragma once

#include "geometry/polygon.h"

/* The hull of at least one point, with no point on a straight side. */
chain convex_hull(const vec2 *points, size_t count, arena *arena);

/* A regular polygon round a disc at the origin, no further out than radius * (1 + tolerance). Four of
 * its sides lie along the axes, so that it stands as near a straight aisle's walls as the disc does. */
chain convex_disc(double radius, double tolerance, arena *arena);

/* The Minkowski sum. */
chain convex_sum(chain a, chain b, arena *arena);

/* Cuts a simple counter-clockwise ring without repeated points into convex parts: at most four times as
 * many as the fewest possible (Hertel and Mehlhorn, 1983). `seams` gets the ends of each cut, in pairs. */
bool convex_parts(chain ring, chain_array *parts, vec2_array *seams, arena *arena);
