/* A convex part of a shape as it is drawn along obstacles' edges to grow them: mirrored through its
 * origin, and in grid units. */
#pragma once

#include "geometry/region.h"

/* Side i runs from corner i to corner i + 1. */
typedef struct {
    chain corners;
    vec2 *directions; /* of the sides */
    box2 box;
} brush;

/* `part` is in metres, and `scale` in units a metre. */
bool brush_make(brush *brush, chain part, double scale, arena *arena);

/* The corner that lies furthest to the right of a unit direction; where a side runs that way, always
 * that side's end. The search starts at the corner `near`. */
size_t brush_support(const brush *brush, vec2 direction, size_t near);

/* Whether the brush, drawn along the edge, comes within about `margin` of both points. A stroke is
 * convex, so it then covers all between them. */
bool brush_covers(const brush *brush, const region_edge *edge, vec2 a, vec2 b, double margin);

/* An edge of the region whose stroke does so, or NULL. */
const region_edge *brush_find_cover(const brush *brush, const region *region, vec2 a, vec2 b, double margin);
