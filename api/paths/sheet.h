/* Drawing in SVG. Coordinates are scaled to a sheet of 1,000 units, because viewers work in single
 * precision and would blur a site in UTM. A scene in 3D is seen from above. */
#pragma once

#include "base/text.h"
#include "planners/overlay.h"

typedef struct {
    text *out;
    box2 extent;
    double scale;
} sheet;

/* Opens the <svg> element and draws the scene. `overlay` may be NULL. */
sheet sheet_open(text *out, const scene *scene, const overlay *overlay, const char *title);
void sheet_close(const sheet *sheet);

/* These add to the "d" of a <path>. */
void draw_point(const sheet *sheet, const char *command, vec2 at);
void draw_line(const sheet *sheet, chain line, bool closed);
void draw_circle(const sheet *sheet, vec2 center, double units);

/* Fills the shadow that a solid casts from above, when it stands at a pose. */
void draw_solid(const sheet *sheet, const solid *solid, pose3 at);
