/* Joins the sites' borders into one diagram.
 *
 * Each ridge was surveyed from both sides, and its two stretches are paired. Where many sites tie, the sides
 * may disagree, but only on stretches of no length. Those are shrunk to a point, so all the sites that tie
 * meet in one vertex. The cells keep the order of the rings whatever the numbers say, so rounding can never
 * tear the diagram apart. */
#pragma once

#include "geometry/voronoi/survey.h"

/* Fills in all but the walls, in `memory`. The stretches are in the order of their sites. */
bool voronoi_assemble(voronoi *diagram, const stretch_array *stretches, arena *memory, arena *scratch);
