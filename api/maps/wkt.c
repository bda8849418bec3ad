/* Well-known text: one POLYGON or MULTIPOLYGON that is the free space. */
#include "api/maps/floor.h"
#include "api/maps/formats.h"

#include <strings.h>

typedef struct {
    reader *reader;
    span whole, rest;
    floor_plan plan;
} wkt_parser;

static span without_comments(span text) {
    while (span_starts(text = span_trimmed(text), "#") || span_starts(text, "--"))
        span_take_line(&text);
    return text;
}

static bool take(wkt_parser *parser, const char *token) {
    size_t length = strlen(token);
    parser->rest = without_comments(parser->rest);
    bool found = parser->rest.size >= length && strncasecmp(parser->rest.bytes, token, length) == 0;
    parser->rest = span_after(parser->rest, found ? length : 0);
    return found;
}

static bool expected(const wkt_parser *parser, const char *what) {
    return fail_malformed(parser->reader->err, parser->whole, parser->rest.bytes, "%s was expected", what);
}

static bool take_number(wkt_parser *parser, double *number) {
    parser->rest = without_comments(parser->rest);
    return span_take_number(&parser->rest, number);
}

/* A height and a measure may follow, and are dropped; but as many after each point of a ring. */
static bool take_point(wkt_parser *parser, vec2 *point, size_t *extras) {
    if (!take_number(parser, &point->x) || !take_number(parser, &point->y))
        return expected(parser,
                        "a point, as two numbers with a blank between them and a point as the decimal mark,");
    size_t count = 0;
    for (double dropped; count < 2 && take_number(parser, &dropped);)
        count++;
    if (*extras != SIZE_MAX && count != *extras)
        return expected(parser, "a point with as many numbers as the one before it");
    *extras = count;
    return check_range(parser->reader->err, point->x, COORDINATE) &&
           check_range(parser->reader->err, point->y, COORDINATE);
}

static bool take_ring(wkt_parser *parser, chain_array *into) {
    ARRAY(vec2) points = {0};
    if (!take(parser, "("))
        return expected(parser, "\"(\"");
    size_t extras = SIZE_MAX;
    do {
        vec2 point;
        if (!take_point(parser, &point, &extras))
            return false;
        if (!array_push(parser->reader->arena, &points, point))
            return fail_memory(parser->reader);
    } while (take(parser, ","));
    points.count -= vec_equal(points.items[0], points.items[points.count - 1]);
    if (!take(parser, ")") || points.count < 3)
        return expected(parser, points.count < 3 ? "a ring of three or more points" : "\",\" or \")\"");
    return array_push(parser->reader->arena, into, (chain){points.items, points.count}) ||
           fail_memory(parser->reader);
}

static bool take_polygon(wkt_parser *parser) {
    if (!(take(parser, "(") || expected(parser, "\"(\"")) || !take_ring(parser, &parser->plan.shells))
        return false;
    while (take(parser, ","))
        if (!take_ring(parser, &parser->plan.holes))
            return false;
    return take(parser, ")") || expected(parser, "\",\" or \")\"");
}

static bool take_polygons(wkt_parser *parser) {
    if (!take(parser, "("))
        return expected(parser, "\"(\"");
    do {
        if (!take_polygon(parser))
            return false;
    } while (take(parser, ","));
    return take(parser, ")") || expected(parser, "\",\" or \")\"");
}

static bool read_map(reader *reader, const map_file *file, map_reading *map) {
    wkt_parser parser = {reader, file->text, file->text};
    double system = 0;
    if (take(&parser, "SRID=") && !(take_number(&parser, &system) && take(&parser, ";")))
        return expected(&parser, "a number and \";\"");
    bool several = take(&parser, "MULTIPOLYGON");
    if (!several && !take(&parser, "POLYGON"))
        return expected(&parser, "POLYGON or MULTIPOLYGON");
    take(&parser, "Z");
    take(&parser, "M");
    if (!(several ? take_polygons(&parser) : take_polygon(&parser)))
        return false;
    take(&parser, ";");
    return (without_comments(parser.rest).size == 0 || expected(&parser, "the end, after one geometry,")) &&
           floor_to_layout(reader, &parser.plan, &map->layout) &&
           map_check_units(reader, file, (long)clamped(system, 0, 1e9), map);
}

static bool recognises(const map_file *file) {
    wkt_parser parser = {.rest = file->text};
    static const char *const starts[] = {
        "POLYGON", "MULTI", "SRID=", "POINT", "LINESTRING", "GEOMETRYCOLLECTION"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (take(&parser, starts[i]))
            return true;
    return false;
}

const map_format wkt_format = {"wkt", vector_options, false, recognises, read_map};
