/* The discs that touch one site. At each place along it, they grow from there until they meet a wall.
 *
 * All is worked out in the site's own frame, from exact differences and products of grid points, and as
 * curvatures. So it keeps its relative precision where walls almost line up, or are tiny and far away. */
#pragma once

#include "geometry/voronoi/voronoi.h"

/* A place is the distance along a wall, or the tangent of half the angle from a corner's middle spoke. */
typedef struct {
    const voronoi *diagram;
    uint32_t site;
    const voronoi_wall *wall;
    vec2 axis; /* a wall's direction, or a corner's middle spoke */
    double first, last;
} pencil;

pencil pencil_of(const voronoi *diagram, uint32_t site);

/* A wall with both its ends, as a pencil sees it. */
typedef struct {
    uint32_t wall, juts;
    vec2 a, b, direction;
    bool wedged; /* whether it meets the pencil's wall in a corner that does not jut */
} rival;

rival pencil_rival(const pencil *pencil, uint32_t wall);

/* Of the first disc at that place that touches the rival; 0 if none does. */
double pencil_curvature(const pencil *pencil, const rival *rival, double place);

disc pencil_disc(const pencil *pencil, double place, double curvature);

vec2 pencil_foot(const pencil *pencil, double place);

/* How far the centre of that disc is past the rival's start, or past its end. */
double pencil_past(const pencil *pencil, const rival *rival, double place, double curvature, bool end);

/* The wall that stops the discs at that place, if they are then curved more than *curvature, which it
 * raises. Else NO_INDEX. The two `known` walls are not looked at. */
uint32_t pencil_stop(const pencil *pencil, double place, const uint32_t known[2], double *curvature);
