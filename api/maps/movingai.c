/* The grid maps of the Moving AI benchmarks: a header, the word "map", and a line of text for each row. */
#include "api/maps/formats.h"
#include "api/maps/occupancy.h"

#include <ctype.h>

static span without_trailing_space(span line) {
    while (line.size > 0 && isspace((uint8_t)line.bytes[line.size - 1]))
        line.size--;
    return line;
}

/* The next line that is neither blank nor a comment; empty at the end. */
static span next_line(span *rest) {
    span line = {rest->bytes, 0};
    while (rest->size > 0 && (line.size == 0 || line.bytes[0] == '#'))
        line = without_trailing_space(span_trimmed(span_take_line(rest)));
    return line.size > 0 && line.bytes[0] == '#' ? span_after(line, line.size) : line;
}

static bool recognises(const map_file *file) {
    span rest = file->text, first = next_line(&rest);
    return !memchr(first.bytes, ':', first.size) &&
           (span_starts_word(first, "type") || span_starts_word(first, "height") ||
            span_starts_word(first, "width"));
}

static bool read_size(span whole, span line, const char *key, double *size, error *err) {
    span value = span_trimmed(span_after(line, strlen(key)));
    return (span_take_number(&value, size) && (value.size == 0 || span_starts(span_trimmed(value), "#"))) ||
           fail_malformed(err, whole, value.bytes, "a number must follow \"%s\"", key);
}

static bool read_header(span whole, span *rest, occupancy *grid, error *err) {
    double width = NAN, height = NAN;
    for (span line; !span_starts_word(line = next_line(rest), "map");) {
        bool read = span_starts_word(line, "width") ? read_size(whole, line, "width", &width, err)
                    : span_starts_word(line, "height")
                        ? read_size(whole, line, "height", &height, err)
                        : span_starts_word(line, "type") ||
                              fail_malformed(err, whole, line.bytes,
                                             "\"type\", \"height\", \"width\" or \"map\" was expected, each "
                                             "on a line of its own "
                                             "(curl -d drops line ends: use --data-binary)");
        if (!read)
            return false;
    }
    if (isnan(width) || isnan(height))
        return fail_malformed(err, whole, rest->bytes,
                              "the header must give the height and the width before \"map\"");
    if (!occupancy_check_size(width, height, err))
        return false;
    *grid = (occupancy){.width = (size_t)width, .height = (size_t)height, .resolution = 1};
    return true;
}

static bool read_row(span whole, span line, size_t width, uint8_t *cells, error *err) {
    if (line.size != width)
        return fail_malformed(err, whole, line.bytes, "this row has %zu cells, and the header says %zu",
                              line.size, width);
    for (size_t i = 0; i < width; i++) {
        int cell = toupper((uint8_t)line.bytes[i]);
        if (!cell || !strchr(".GS@OTW", cell))
            return fail_malformed(err, whole, line.bytes + i,
                                  "a cell must be one of . G S (free) or @ O T W (blocked)");
        cells[i] = strchr(".GS", cell) ? CELL_FREE : CELL_OCCUPIED;
    }
    return true;
}

static bool read_grid(span whole, occupancy *grid, arena *scratch, error *err) {
    span rest = whole;
    if (!read_header(whole, &rest, grid, err))
        return false;
    if (rest.size < grid->width * grid->height)
        return fail_malformed(err, whole, whole.bytes + whole.size,
                              "the map ends before its %zu rows of %zu cells do", grid->height, grid->width);
    grid->cells = arena_new(scratch, uint8_t, grid->width * grid->height);
    if (!grid->cells)
        return fail_spent(scratch->budget, err);
    for (size_t row = 0; row < grid->height; row++)
        if (!read_row(whole, next_line(&rest), grid->width, grid->cells + row * grid->width, err))
            return false;
    span extra = next_line(&rest);
    return extra.size == 0 ||
           fail_malformed(err, whole, extra.bytes, "there are more rows than the %zu that the header says",
                          grid->height);
}

static bool read_map(reader *reader, const map_file *file, map_reading *map) {
    occupancy grid = {0};
    return read_grid(file->text, &grid, file->scratch, reader->err) &&
           occupancy_to_layout(reader, &grid, file->options, map);
}

const map_format movingai_format = {"movingai", occupancy_options, false, recognises, read_map};
