/* The curve between two sites. Places on it are shares, from 0 at its start to 1 at its end. */
#pragma once

#include "geometry/voronoi/voronoi.h"

typedef enum { RIDGE_OF_WALLS, RIDGE_OF_CORNERS, RIDGE_PARABOLA } ridge_kind;

/* Beside a corner the radius is least at an apex. At an offset t from there, it is hypot(t, gap) between
 * corners that are 2 gap apart, and (t^2 + gap^2) / (2 gap) where the corner is `gap` from a wall. */
typedef struct {
    ridge_kind kind;
    disc ends[2];
    double gap, offsets[2];
    vec2 origin, axis; /* of a parabola: the corner's foot on the wall, and the wall's direction */
} ridge;

static inline vec2 wall_direction(const voronoi_wall *wall) {
    return vec_unit(point_vec(point_sub(wall->b, wall->a)));
}

ridge ridge_between(const voronoi *diagram, uint32_t site, uint32_t other, disc start, disc end);

/* In the cell's own direction. */
ridge ridge_of(const voronoi *diagram, uint32_t cell);

/* The largest free disc there. */
disc ridge_at(const ridge *ridge, double share);

/* The share of the apex, if the ridge passes it by more than rounding; else 0. */
double ridge_apex(const ridge *ridge);

double ridge_length(const ridge *ridge);

/* The rest is for ridges that pass no apex, as those of cells. */

static inline bool ridge_rises(const ridge *ridge) {
    return ridge->ends[1].radius >= ridge->ends[0].radius;
}

/* Where the radius is nearest to this one. */
double ridge_share_at(const ridge *ridge, double radius);

/* The sine of the angle at which it rises or falls there. Not for a ridge of walls, whose slope is even. */
double ridge_slope(const ridge *ridge, double share);

/* The integral of 1 / (radius - inset) over the part of the ridge's length that is square to the spokes.
 * No path from the spokes at one share to those at the other costs less, for it must make that headway
 * below the ridge. The radius must be above the inset at both. */
double ridge_width(const ridge *ridge, double from, double to, double inset);
