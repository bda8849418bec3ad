/* The homotopy class of a curve in free space, as the sides of the mesh that it crosses. Every point of the
 * mesh is on a wall, so two curves between the same triangles can be bent into each other exactly when
 * they cross the same sides, once each there-and-back is struck out (Hershberger and Snoeyink, 1994). */
#pragma once

#include "geometry/mesh.h"

/* Each side is that of the triangle which the curve leaves. All zeros is an empty one. */
typedef index_array sleeve;

/* Goes on in a straight line from one site to another. A line that cuts no more than `graze` units off an
 * obstacle is taken to pass it. False if it is blocked, or memory ran out; the sleeve then means nothing. */
bool sleeve_extend(sleeve *sleeve, const mesh *mesh, site from, site to, double graze, arena *arena);
