/* GeoJSON in metres. Polygons are obstacles, but those whose role is "boundary"; lines with a thickness
 * are walls; named points are places. */
#include "api/maps/floor.h"
#include "api/maps/formats.h"

#include <strings.h>

typedef struct {
    reader *reader;
    map_reading *map;
    floor_plan boundary;
    json_t *place_names;
    box2 extent;
    /* Of the feature that is being read. */
    const json_t *properties;
    const char *name;
} geojson_reading;

/* GIS tools often write the names of properties in capitals. */
static const json_t *property(const json_t *properties, const char *key) {
    json_t *object = (json_t *)properties;
    for (void *field = json_object_iter(object); field; field = json_object_iter_next(object, field))
        if (strcasecmp(json_object_iter_key(field), key) == 0 && !json_is_null(json_object_iter_value(field)))
            return json_object_iter_value(field);
    return NULL;
}

static bool says(const json_t *value, const char *word) {
    span text = span_trimmed(span_of(json_is_string(value) ? json_string_value(value) : ""));
    return span_starts_word(text, word) && span_trimmed(span_after(text, strlen(word))).size == 0;
}

static bool read_position(geojson_reading *reading, const json_t *position, vec2 *point) {
    if (json_array_size(position) < 2)
        return fail(reading->reader->err, ERROR_INVALID, "a position must be [x, y]");
    bool read = read_coordinates(reading->reader, position, point);
    reading->extent = read ? box_with(reading->extent, *point) : reading->extent;
    return read;
}

static bool read_line(geojson_reading *reading, const json_t *list, size_t least, chain *line) {
    reader *reader = reading->reader;
    if (json_array_size(list) < least)
        return fail(reader->err, ERROR_INVALID, "this must be a list of at least %zu positions", least);
    *line = (chain){arena_new(reader->arena, vec2, json_array_size(list)), json_array_size(list)};
    if (!line->points)
        return fail_memory(reader);
    for (size_t i = 0; i < line->count; i++)
        if (!read_position(reading, json_array_get(list, i), &line->points[i]))
            return fail_within(reader->err, "/%zu", i);
    line->count -= least == 3 && line->count > 3 && vec_equal(line->points[0], line->points[line->count - 1]);
    return true;
}

static bool read_polygon(geojson_reading *reading, const json_t *list) {
    reader *reader = reading->reader;
    size_t count = json_array_size(list);
    bool is_boundary = says(property(reading->properties, "role"), "boundary");
    chain *rings = arena_new(reader->arena, chain, count);
    if (!rings || count == 0)
        return rings ? fail(reader->err, ERROR_INVALID, "a polygon must be a list of rings")
                     : fail_memory(reader);
    for (size_t i = 0; i < count; i++) {
        if (!read_line(reading, json_array_get(list, i), 3, &rings[i]))
            return fail_within(reader->err, "/%zu", i);
        if (is_boundary &&
            !array_push(reader->arena, i == 0 ? &reading->boundary.shells : &reading->boundary.holes,
                        rings[i]))
            return fail_memory(reader);
    }
    return is_boundary || layout_add_polygon(reader, &reading->map->layout, rings, count, reading->name);
}

/* Leaving a line out could send a robot through a wall, so one without a thickness is refused. */
static bool read_wall(geojson_reading *reading, const json_t *list) {
    reader *reader = reading->reader;
    obstacle wall = {OBSTACLE_WALL, reading->name, arena_new(reader->arena, chain, 1), 1};
    if (!wall.lines)
        return fail_memory(reader);
    if (!read_number(reader, property(reading->properties, "thickness"), (range){1e-9, FARTHEST_COORDINATE},
                     &wall.radius))
        return fail(reader->err, ERROR_INVALID,
                    "a line has no area: give its feature a \"thickness\" to make it a wall, or remove it");
    wall.radius /= 2;
    return read_line(reading, list, 2, wall.lines) &&
           (array_push(reader->arena, &reading->map->layout.obstacles, wall) || fail_memory(reader));
}

static bool read_place(geojson_reading *reading, const json_t *position) {
    const json_t *heading = property(reading->properties, "heading");
    spot spot = {{.heading = json_number_value(heading)}, heading != NULL};
    if (heading && !json_is_number(heading) &&
        !(json_is_string(heading) && parse_number(json_string_value(heading), &spot.pose.heading)))
        return fail(reading->reader->err, ERROR_INVALID,
                    "the point's \"heading\" must be a number, in radians");
    if (!read_position(reading, position, &spot.pose.at))
        return false;
    if (!reading->name || json_object_get(reading->place_names, reading->name))
        return map_warn(reading->reader, reading->map, "the point at %g, %g is left out: %s", spot.pose.at.x,
                        spot.pose.at.y, reading->name ? "an earlier one has its name" : "it has no name");
    return layout_add_place(reading->reader, &reading->map->layout, reading->place_names, reading->name,
                            spot);
}

typedef bool part_reader(geojson_reading *reading, const json_t *part);

static bool read_each(geojson_reading *reading, const json_t *object, const char *key,
                      part_reader *read_part) {
    const json_t *list = json_field(object, key);
    if (!read_list(reading->reader, list, MOST_SCENE_VERTICES))
        return fail_at_key(reading->reader->err, key);
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!read_part(reading, json_array_get(list, i)))
            return fail_within(reading->reader->err, "/%s/%zu", key, i);
    return true;
}

static bool read_anything(geojson_reading *reading, const json_t *object);

static bool read_feature(geojson_reading *reading, const json_t *feature) {
    reading->properties = json_field(feature, "properties");
    const json_t *names[] = {property(reading->properties, "name"), property(reading->properties, "id"),
                             json_field(feature, "id")};
    reading->name = NULL;
    for (size_t i = 0; i < COUNT_OF(names) && !reading->name; i++)
        if (!map_read_name(reading->reader, names[i], &reading->name))
            return false;
    const json_t *geometry = json_field(feature, "geometry");
    if (!json_object_get(feature, "geometry"))
        return read_required(reading->reader, feature, "geometry");
    return !geometry || read_anything(reading, geometry) || fail_within(reading->reader->err, "/geometry");
}

static bool read_anything(geojson_reading *reading, const json_t *object) {
    static const struct {
        const char *one, *many;
        part_reader *read;
    } kinds[] = {{"Polygon", "MultiPolygon", read_polygon},
                 {"LineString", "MultiLineString", read_wall},
                 {"Point", "MultiPoint", read_place}};
    const json_t *type = json_field(object, "type");
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (says(type, kinds[i].one))
            return kinds[i].read(reading, json_field(object, "coordinates")) ||
                   fail_within(reading->reader->err, "/coordinates");
        if (says(type, kinds[i].many))
            return read_each(reading, object, "coordinates", kinds[i].read);
    }
    if (says(type, "Feature"))
        return read_feature(reading, object);
    if (says(type, "FeatureCollection") || says(type, "GeometryCollection"))
        return read_each(reading, object, says(type, "FeatureCollection") ? "features" : "geometries",
                         read_anything);
    return fail(reading->reader->err, ERROR_INVALID, "this is not a type of GeoJSON") ||
           fail_within(reading->reader->err, "/type");
}

static bool enclose(geojson_reading *reading) {
    reader *reader = reading->reader;
    box2 box = reading->extent;
    if (reading->boundary.shells.count == 0 && box.min.x <= box.max.x) {
        const vec2 corners[] = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
        chain around = {arena_copy(reader->arena, corners, 4, sizeof *corners), 4};
        if (!around.points || !array_push(reader->arena, &reading->boundary.shells, around))
            return fail_memory(reader);
        if (!map_warn(reader, reading->map,
                      "no feature has the role \"boundary\", so the box round all features is the wall"))
            return false;
    }
    return floor_to_layout(reader, &reading->boundary, &reading->map->layout);
}

/* From a name such as "urn:ogc:def:crs:EPSG::32632". */
static long named_system(const json_t *document) {
    const char *name =
        json_string_value(json_field(json_field(json_field(document, "crs"), "properties"), "name"));
    if (!name || !strchr(name, ':'))
        return 0;
    return strstr(name, "CRS84") ? WGS_84 : strtol(strrchr(name, ':') + 1, NULL, 10);
}

static bool read_map(reader *reader, const map_file *file, map_reading *map) {
    geojson_reading reading = {reader, map, .place_names = json_object(), .extent = BOX_EMPTY};
    bool read = read_anything(&reading, file->json) && enclose(&reading) &&
                map_check_units(reader, file, named_system(file->json), map);
    json_decref(reading.place_names);
    return read;
}

static bool recognises(const map_file *file) {
    return json_is_string(json_field(file->json, "type"));
}

const map_format geojson_format = {"geojson", vector_options, true, recognises, read_map};
