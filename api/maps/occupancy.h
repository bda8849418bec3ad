/* A grid of cells made into a layout: the sheet is the boundary, and what is not free is an obstacle. */
#pragma once

#include "api/maps/upload.h"

enum { CELL_FREE, CELL_OCCUPIED, CELL_UNKNOWN };

#define MOST_CELLS 400000000

typedef struct {
    size_t width, height;
    uint8_t *cells; /* row by row, from the lowest */
    double resolution;
    pose origin; /* of the first cell's lower left corner */
} occupancy;

/* The options that every grid takes. */
extern const char *const occupancy_options[];

/* Checks the size against the limit, before any memory is spent on it. */
bool occupancy_check_size(double width, double height, error *err);

/* Changes the cells. */
bool occupancy_to_layout(reader *reader, occupancy *grid, const options *options, map_reading *map);
