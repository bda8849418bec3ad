/* The outlines of the marked cells of a grid, exactly. */
#pragma once

#include "geometry/polygon.h"

/* Cell (column, row) is the square [column, column + 1] x [row, row + 1]. */
typedef struct {
    size_t width, height;
    const uint8_t *cells; /* row by row; not 0 where marked */
} raster;

/* Each polygon is a shell followed by its holes. */
typedef ARRAY(chain_array) polygon_array;

/* The number of points that raster_outline would give. */
size_t raster_corners(raster raster);

/* One polygon for each group of marked cells that share sides. No ring touches itself, though rings may
 * meet at corners, so the polygons are valid as GIS tools understand it. */
bool raster_outline(raster raster, polygon_array *polygons, arena *arena);
