/* BMP with a palette (plain, or 8 bits run-length coded), or with 24 or 32 bits a pixel. */
#include "api/maps/image.h"

enum { PLAIN = 0, RUN_LENGTH_8 = 1, BIT_FIELDS = 3 };
enum { INFO_AT = 14, SHORTEST_INFO = 40, MASKS_AT = 54, INFO_WITH_ALPHA = 56 };

typedef struct {
    span pixels;
    uint32_t bits, compression;
    uint32_t masks[4]; /* red, green, blue, alpha */
    bool top_down;
    uint8_t palette[256]; /* as cells */
} bitmap;

/* Little-endian; 0 past the end. */
static uint32_t integer_at(span file, size_t at, size_t size) {
    uint32_t value = 0;
    for (size_t i = size; at + size <= file.size && i-- > 0;)
        value = value << 8 | (uint8_t)file.bytes[at + i];
    return value;
}

static uint32_t channel(uint32_t pixel, uint32_t mask) {
    return mask ? (uint32_t)((uint64_t)(pixel & mask) * 255 / mask) : 255;
}

static uint8_t cell_of(const canvas *canvas, uint32_t pixel, const uint32_t masks[4]) {
    return canvas_cell(canvas, channel(pixel, masks[0]), channel(pixel, masks[1]), channel(pixel, masks[2]),
                       (pixel & masks[3]) == masks[3]);
}

static size_t row_size(const bitmap *bitmap, size_t width) {
    return (width * bitmap->bits + 31) / 32 * 4;
}

static void read_rows(const bitmap *bitmap, const canvas *canvas) {
    size_t width = canvas->grid->width, height = canvas->grid->height, bits = bitmap->bits;
    for (size_t row = 0; row < height; row++) {
        span bytes = span_after(bitmap->pixels, row * row_size(bitmap, width));
        uint8_t *cells = canvas_row(canvas, bitmap->top_down ? row : height - 1 - row);
        for (size_t column = 0; column < width; column++) {
            uint32_t pixel = integer_at(bytes, column * bits / 8, (bits + 7) / 8);
            cells[column] =
                bits > 8 ? cell_of(canvas, pixel, bitmap->masks)
                         : bitmap->palette[pixel >> (8 - bits - column * bits % 8) & ((1U << bits) - 1)];
        }
    }
}

/* Pairs of a count and a colour. A count of 0 starts a command: end the row, end, jump, or copy. */
static bool read_runs(const bitmap *bitmap, const canvas *canvas) {
    const occupancy *grid = canvas->grid;
    memset(grid->cells, CELL_UNKNOWN, grid->width * grid->height);
    for (size_t at = 0, row = 0, column = 0; row < grid->height;) {
        if (at + 2 > bitmap->pixels.size)
            return fail_image(canvas, "it ends before all its pixels do");
        uint32_t count = integer_at(bitmap->pixels, at, 1), value = integer_at(bitmap->pixels, at + 1, 1);
        at += 2;
        for (size_t i = 0; i < (count ? count : value > 2 ? value : 0); i++, column++)
            if (column < grid->width)
                grid->cells[row * grid->width + column] =
                    bitmap->palette[count ? value : integer_at(bitmap->pixels, at + i, 1)];
        if (count > 0)
            continue;
        column = value == 0 ? 0 : column + (value == 2 ? integer_at(bitmap->pixels, at, 1) : 0);
        row += value == 0   ? 1
               : value == 1 ? grid->height
               : value == 2 ? integer_at(bitmap->pixels, at + 1, 1)
                            : 0;
        at += value >= 2 ? (value + 1) / 2 * 2 : 0;
    }
    return true;
}

static void read_colours(span file, bitmap *bitmap, const canvas *canvas) {
    uint32_t info_size = integer_at(file, INFO_AT, 4), used = integer_at(file, 46, 4);
    for (size_t i = 0; i < 256; i++)
        bitmap->palette[i] =
            used && i >= used
                ? CELL_UNKNOWN
                : cell_of(canvas, integer_at(file, INFO_AT + (size_t)info_size + 4 * i, 4), bitmap->masks);
    for (size_t i = 0; bitmap->compression == BIT_FIELDS && i < (info_size >= INFO_WITH_ALPHA ? 4 : 3); i++)
        bitmap->masks[i] = integer_at(file, MASKS_AT + 4 * i, 4);
}

bool bmp_read(span file, canvas *canvas) {
    uint32_t start = integer_at(file, 10, 4), width = integer_at(file, 18, 4);
    int32_t height = (int32_t)integer_at(file, 22, 4);
    bitmap bitmap = {.bits = integer_at(file, 28, 2),
                     .compression = integer_at(file, 30, 4),
                     .masks = {0xff0000, 0xff00, 0xff, 0},
                     .top_down = height < 0};
    uint32_t bits = bitmap.bits;
    bool plain =
        bitmap.compression == PLAIN && (bits == 1 || bits == 4 || bits == 8 || bits == 24 || bits == 32);
    bool runs = bitmap.compression == RUN_LENGTH_8 && bits == 8 && !bitmap.top_down;
    if (start > file.size || integer_at(file, INFO_AT, 4) < SHORTEST_INFO ||
        !(plain || runs || (bitmap.compression == BIT_FIELDS && bits == 32)))
        return fail_image(canvas, "this kind of BMP is not read; save it as PNG or PGM");
    bitmap.pixels = span_after(file, start);
    read_colours(file, &bitmap, canvas);
    size_t rows_held = width > 0 ? bitmap.pixels.size / row_size(&bitmap, width) : 0;
    if (!canvas_open(canvas, width, fabs((double)height),
                     runs ? 128.0 * (double)bitmap.pixels.size : (double)rows_held * width))
        return false;
    if (runs)
        return read_runs(&bitmap, canvas);
    read_rows(&bitmap, canvas);
    return true;
}
