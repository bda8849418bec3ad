#include "api/maps/image.h"

bool canvas_open(canvas *canvas, double width, double height, double most_pixels) {
    if (!occupancy_check_size(width, height, canvas->err))
        return false;
    if (width * height > most_pixels)
        return fail_image(canvas, "it ends before all its pixels do");
    occupancy *grid = canvas->grid;
    grid->width = (size_t)width;
    grid->height = (size_t)height;
    grid->cells = arena_new(canvas->arena, uint8_t, grid->width * grid->height);
    return grid->cells || fail_spent(canvas->arena->budget, canvas->err);
}

bool image_read(span file, canvas *canvas) {
    if (span_starts(file, "\x89PNG"))
        return png_read(file, canvas);
    if (span_starts(file, "BM"))
        return bmp_read(file, canvas);
    span text = file; /* the plain forms of PGM and PPM are text, and may have been saved as any text is */
    if (!span_starts(file, "P5") && !span_starts(file, "P6") &&
        !text_to_utf8(file, &text, canvas->arena, canvas->err))
        text = file;
    text = span_trimmed(text);
    if (text.size > 2 && text.bytes[0] == 'P' && text.bytes[1] && strchr("2356", text.bytes[1]))
        return pnm_read(text, canvas);
    return fail_image(canvas, span_starts(file, "\xff\xd8") ? "JPEG blurs walls; save it as PNG or PGM"
                                                            : "it must be PGM, PPM, PNG or BMP");
}
