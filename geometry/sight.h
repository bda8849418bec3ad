/* What a point sees of the free space, by triangular expansion (Bungiu et al., 2014).
 * A point of the mesh hides all that lies exactly behind it, so no line of sight runs through one. */
#pragma once

#include "geometry/mesh.h"

/* The directions strictly between two rays from the eye, as they come into a triangle by `entry`. */
typedef struct {
    point right, left;
    uint32_t entry;
} cone;

typedef ARRAY(cone) cone_array;

/* Working memory that may be used again and again. All zeros is a fresh one. */
typedef struct {
    index_array points; /* the result: indices of the mesh's points */
    cone_array onward, spare;
} sight;

/* All the points that the site sees. Here and in sight_between it may also lie on a side of its triangle. */
bool sight_from_site(sight *sight, const mesh *mesh, site eye, arena *arena);

/* Adds the points that the site sees strictly between two directions, less than half a turn apart. */
bool sight_add_between(sight *sight, const mesh *mesh, site eye, point right, point left, arena *arena);

/* The points that the start of `wall` sees along lines that leave both of its walls on one hand. The
 * free angle there must be half a turn or more. Some other points that it sees may be listed too, and
 * some twice. */
bool sight_from_corner(sight *sight, const mesh *mesh, uint32_t wall, arena *arena);

/* Whether the site sees `to`, which may be any grid point. */
bool sight_between(const mesh *mesh, site from, point to);
