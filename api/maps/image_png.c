/* PNG of every kind, a row at a time. */
#include "api/maps/image.h"

#include <png.h>

/* Deflate packs at most about 1,032 bytes into one, and a byte holds at most 8 pixels. */
#define MOST_PIXELS_A_BYTE (1040.0 * 8)

static void supply(png_structp png, png_bytep into, size_t size) {
    span *rest = png_get_io_ptr(png);
    if (size > rest->size)
        png_error(png, "it ends before all its pixels do");
    memcpy(into, rest->bytes, size);
    *rest = span_after(*rest, size);
}

static void give_up(png_structp png, png_const_charp cause) {
    const canvas *canvas = png_get_error_ptr(png);
    (void)fail_image(canvas, cause);
    png_longjmp(png, 1);
}

static void ignore(png_structp png, png_const_charp warning) {
    (void)png, (void)warning;
}

/* An interlaced image comes as seven smaller ones, whose pixels lie `step` apart. */
static void read_pass(png_structp png, const canvas *canvas, uint8_t *rgba, size_t pass, bool interlaced) {
    static const uint8_t first_row[] = {0, 0, 4, 0, 2, 0, 1}, row_step[] = {8, 8, 8, 4, 4, 2, 2};
    static const uint8_t first_column[] = {0, 4, 0, 2, 0, 1, 0}, column_step[] = {8, 8, 4, 4, 2, 2, 1};
    size_t width = canvas->grid->width, height = canvas->grid->height;
    for (size_t row = first_row[pass]; row < height && first_column[pass] < width;
         row += interlaced ? row_step[pass] : 1) {
        png_read_row(png, rgba, NULL);
        const uint8_t *pixel = rgba;
        for (size_t column = first_column[pass]; column < width;
             column += interlaced ? column_step[pass] : 1, pixel += 4)
            canvas_row(canvas, row)[column] =
                canvas_cell(canvas, pixel[0], pixel[1], pixel[2], pixel[3] == 255);
    }
}

static bool decode(png_structp png, png_infop info, size_t file_size, canvas *canvas) {
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL,
                                -1); /* all but those that shape the pixels */
    png_read_info(png, info);
    if (!canvas_open(canvas, png_get_image_width(png, info), png_get_image_height(png, info),
                     (double)file_size * MOST_PIXELS_A_BYTE))
        return false;
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
    png_read_update_info(png, info);
    uint8_t *rgba = arena_new(canvas->arena, uint8_t, png_get_rowbytes(png, info));
    if (!rgba)
        return fail_spent(canvas->arena->budget, canvas->err);
    bool interlaced = png_get_interlace_type(png, info) != PNG_INTERLACE_NONE;
    for (size_t pass = 0; pass < (interlaced ? 7 : 1); pass++)
        read_pass(png, canvas, rgba, pass, interlaced);
    return true;
}

static bool decode_or_give_up(png_structp png, png_infop info, size_t file_size, canvas *canvas) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    return decode(png, info, file_size, canvas);
}

bool png_read(span file, canvas *canvas) {
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, canvas, give_up, ignore);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    span rest = file;
    if (info)
        png_set_read_fn(png, &rest, supply);
    bool read = info ? decode_or_give_up(png, info, file.size, canvas)
                     : fail(canvas->err, ERROR_OVERLOADED, "memory ran out while the image was read");
    png_destroy_read_struct(&png, &info, NULL);
    return read;
}
