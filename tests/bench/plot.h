/* Line plots as SVG, for the docs. */
#pragma once

#include "geometry/vec.h"

typedef struct {
    const char *name;
    chain points; /* those that are not finite are left out */
} plot_line;

typedef struct {
    const char *title;
    bool logarithmic;
} plot_axis;

typedef struct {
    const char *title;
    plot_axis x, y;
    const plot_line *lines; /* up to eight */
    size_t line_count;
} plot;

/* The plots side by side, over the legend of the first. Their texts are written as they are. False if the
 * file cannot be written. */
bool plots_write(const char *path, const plot *plots, size_t count);
