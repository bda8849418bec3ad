/* Map images read straight into cells. */
#pragma once

#include "api/maps/occupancy.h"

typedef struct {
    occupancy *grid;       /* gets the size and the cells; the image's last row is the first */
    uint8_t cell_for[256]; /* by grey. A pixel that is not opaque is unknown. */
    arena *arena;
    error *err;
} canvas;

/* PGM, PPM, PNG or BMP, recognised by content. */
bool image_read(span file, canvas *canvas);

/* The rest is for the decoders. */

bool pnm_read(span file, canvas *canvas);
bool png_read(span file, canvas *canvas);
bool bmp_read(span file, canvas *canvas);

/* Makes room for the cells. `most_pixels` is the most that the rest of the file could hold. */
bool canvas_open(canvas *canvas, double width, double height, double most_pixels);

#define fail_image(canvas, cause) fail((canvas)->err, ERROR_MALFORMED, "the image cannot be read: %s", cause)

/* Row 0 is the image's top. */
static inline uint8_t *canvas_row(const canvas *canvas, size_t row) {
    return canvas->grid->cells + (canvas->grid->height - 1 - row) * canvas->grid->width;
}

/* Colours count by their luma (ITU-R 601). */
static inline uint8_t canvas_cell(const canvas *canvas, uint32_t red, uint32_t green, uint32_t blue,
                                  bool opaque) {
    return opaque ? canvas->cell_for[(red * 19595 + green * 38470 + blue * 7471 + 32768) >> 16]
                  : CELL_UNKNOWN;
}
