/* PGM and PPM, plain and raw, of up to 16 bits. */
#include "api/maps/image.h"

#include <ctype.h>

typedef struct {
    span rest;
    bool plain;
    uint32_t white;
} samples;

static void skip_comment(span *rest) {
    while (rest->size > 0 && rest->bytes[0] != '\n' && rest->bytes[0] != '\r')
        *rest = span_after(*rest, 1);
}

static bool take_integer(span *rest, uint32_t *value) {
    while (span_starts(*rest = span_trimmed(*rest), "#"))
        skip_comment(rest);
    size_t digits = 0;
    for (*value = 0; digits < rest->size && isdigit((uint8_t)rest->bytes[digits]); digits++) {
        if (digits == 9)
            return false;
        *value = 10 * *value + (uint32_t)(rest->bytes[digits] - '0');
    }
    *rest = span_after(*rest, digits);
    return digits > 0;
}

/* Scaled to 8 bits. The size of a raw image has been checked. */
static bool take_sample(samples *samples, uint32_t *value) {
    if (samples->plain) {
        if (!take_integer(&samples->rest, value))
            return false;
    } else {
        const uint8_t *bytes = (const uint8_t *)samples->rest.bytes;
        *value = samples->white > 255 ? (uint32_t)bytes[0] << 8 | bytes[1] : bytes[0];
        samples->rest = span_after(samples->rest, samples->white > 255 ? 2 : 1);
    }
    if (*value > samples->white)
        return false;
    if (samples->white != 255)
        *value = (*value * 255 + samples->white / 2) / samples->white;
    return true;
}

static bool read_pixels(samples *samples, bool colour, canvas *canvas) {
    for (size_t row = 0; row < canvas->grid->height; row++) {
        uint8_t *cells = canvas_row(canvas, row);
        for (size_t column = 0; column < canvas->grid->width; column++) {
            uint32_t red, green, blue;
            if (!take_sample(samples, &red) ||
                (colour && !(take_sample(samples, &green) && take_sample(samples, &blue))))
                return fail_image(canvas,
                                  "a pixel is missing, or is not a number up to the header's greatest value");
            cells[column] = colour ? canvas_cell(canvas, red, green, blue, true) : canvas->cell_for[red];
        }
    }
    return true;
}

/* One blank ends a raw header. Windows tools write CRLF there, which only the size can tell from a pixel. */
static void end_raw_header(span *rest, double pixel_bytes) {
    if (span_starts(*rest, "#"))
        skip_comment(rest);
    *rest = span_after(
        *rest, span_starts(*rest, "\r\n") && (double)rest->size >= pixel_bytes + 2 ? 2 : rest->size > 0);
}

bool pnm_read(span file, canvas *canvas) {
    bool colour = file.bytes[1] == '3' || file.bytes[1] == '6';
    samples samples = {span_after(file, 2), .plain = file.bytes[1] < '4'};
    uint32_t width, height;
    if (!take_integer(&samples.rest, &width) || !take_integer(&samples.rest, &height) ||
        !take_integer(&samples.rest, &samples.white) || samples.white == 0 || samples.white > 65535)
        return fail_image(canvas,
                          "its header must give a width, a height and a greatest value of 1 to 65535");
    double pixel_size = (colour ? 3 : 1) * (samples.plain || samples.white > 255 ? 2 : 1);
    if (!samples.plain)
        end_raw_header(&samples.rest, pixel_size * width * height);
    if (!canvas_open(canvas, width, height, (double)samples.rest.size / pixel_size) ||
        !read_pixels(&samples, colour, canvas))
        return false;
    uint32_t extra;
    bool surplus = samples.plain ? take_integer(&samples.rest, &extra) : span_trimmed(samples.rest).size > 0;
    return !surplus || fail_image(canvas, "it has more pixels than its header says; was it copied as text?");
}
