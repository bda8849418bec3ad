/* Finds the border of one site's region, without regard to any other region.
 *
 * Two free discs that touch the site and one wall fence off what lies between them, so only a whole ring in
 * there can come between the two. Where the discs touch different walls, the disc that touches both is tried:
 * it is a vertex, or finds a third wall, and the halves are surveyed in turn. No decision rests on an earlier
 * one having been right, so rounding at a vertex where many sites tie costs only stretches of no length. */
#pragma once

#include "geometry/voronoi/voronoi.h"

/* A part of the border that faces one other site. It ends where the next along the ring starts. */
typedef struct {
    uint32_t site, other;
    disc start;
    double doubt; /* the share by which rounding may have changed that disc's radius */
} stretch;

typedef ARRAY(stretch) stretch_array;

typedef struct {
    const voronoi *diagram;     /* with only its walls */
    const segment *ring_points; /* a corner of each ring */
    box_tree ring_tree;
} survey;

/* Appends the site's stretches, in order. A corner that does not jut has none. */
bool survey_site(const survey *survey, uint32_t site, stretch_array *stretches, arena *arena);
