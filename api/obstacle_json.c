#include "api/obstacle_json.h"

#include "api/solid_json.h"

#include <float.h>

static bool read_polygon(reader *reader, const json_t *object, obstacle *obstacle) {
    const json_t *holes = json_field(object, "holes");
    if (!read_chain(reader, json_field(object, "polygon"), 3, &obstacle->lines[0]))
        return fail_within(reader->err, "/polygon");
    if (holes && !read_list(reader, holes, MOST_SCENE_VERTICES))
        return fail_within(reader->err, "/holes");
    for (size_t i = 1; i < obstacle->line_count; i++)
        if (!read_chain(reader, json_array_get(holes, i - 1), 3, &obstacle->lines[i]))
            return fail_within(reader->err, "/holes/%zu", i - 1);
    return true;
}

static bool read_circle(reader *reader, json_t *circle, obstacle *obstacle) {
    static const char *const fields[] = {"center", "radius", NULL};
    obstacle->lines[0] = (chain){arena_new(reader->arena, vec2, 1), 1};
    if (!obstacle->lines[0].points)
        return fail_memory(reader);
    return read_object(reader, circle, fields) && read_required(reader, circle, "radius") &&
           (read_point(reader, json_field(circle, "center"), obstacle->lines[0].points) ||
            fail_within(reader->err, "/center")) &&
           read_number_field(reader, circle, "radius", POSITIVE, &obstacle->radius);
}

static bool read_wall(reader *reader, json_t *wall, obstacle *obstacle) {
    static const char *const fields[] = {"points", "thickness", NULL};
    double thickness = 0;
    bool read = read_object(reader, wall, fields) && read_required(reader, wall, "thickness") &&
                (read_chain(reader, json_field(wall, "points"), 2, &obstacle->lines[0]) ||
                 fail_within(reader->err, "/points")) &&
                read_number_field(reader, wall, "thickness", POSITIVE, &thickness);
    obstacle->radius = greater(thickness / 2, DBL_MIN);
    return read;
}

static bool read_planar(reader *reader, const json_t *object, obstacle *result) {
    json_t *circle = json_field(object, "circle"), *wall = json_field(object, "wall"),
           *holes = json_field(object, "holes");
    *result = (obstacle){.kind = circle ? OBSTACLE_CIRCLE
                                 : wall ? OBSTACLE_WALL
                                        : OBSTACLE_POLYGON,
                         .line_count = 1 + json_array_size(holes)};
    result->lines = arena_new(reader->arena, chain, result->line_count);
    if (!result->lines)
        return fail_memory(reader);

    if (circle)
        return read_circle(reader, circle, result) || fail_within(reader->err, "/circle");
    if (wall)
        return read_wall(reader, wall, result) || fail_within(reader->err, "/wall");
    return read_polygon(reader, object, result);
}

static bool read_spatial(reader *reader, const json_t *object, solid_kind kind, obstacle *result) {
    solid *shape = arena_new(reader->arena, solid, 1);
    *result = (obstacle){.kind = OBSTACLE_SOLID, .solid = shape};
    return shape ? read_solid_field(reader, object, kind, shape) : fail_memory(reader);
}

bool read_obstacle_fields(reader *reader, const json_t *object, obstacle *result) {
    int planar =
        !!json_field(object, "polygon") + !!json_field(object, "circle") + !!json_field(object, "wall");
    int spatial = 0;
    solid_kind kind = SOLID_MESH;
    for (size_t i = 0; i < COUNT_OF(solid_names); i++) {
        spatial += !!json_field(object, solid_names[i]);
        kind = json_field(object, solid_names[i]) ? (solid_kind)i : kind;
    }
    if (planar + spatial != 1)
        return fail(reader->err, ERROR_INVALID,
                    "an obstacle must have exactly one of \"polygon\", \"circle\" and \"wall\", or in 3D of "
                    "\"mesh\", \"box\", \"sphere\" and \"convex\"");
    if (json_field(object, "holes") && !json_field(object, "polygon"))
        return fail(reader->err, ERROR_INVALID, "only a polygon can have holes") ||
               fail_within(reader->err, "/holes");
    return (planar ? read_planar(reader, object, result) : read_spatial(reader, object, kind, result)) &&
           read_string_field(reader, object, "id", &result->id);
}

bool read_obstacles(reader *reader, const json_t *list, size_t most, obstacle_array *obstacles) {
    static const char *const fields[] = {OBSTACLE_FIELDS, NULL};
    if (!read_list(reader, list, most))
        return false;
    if (!array_reserve(reader->arena, obstacles, json_array_size(list)))
        return fail_memory(reader);
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *item = json_array_get(list, i);
        if (!read_object(reader, item, fields) ||
            !read_obstacle_fields(reader, item, &obstacles->items[obstacles->count++]))
            return fail_within(reader->err, "/%zu", i);
    }
    return true;
}

void write_obstacle_shape(text *out, const obstacle *obstacle) {
    if (obstacle->kind == OBSTACLE_SOLID) {
        write_solid_field(out, obstacle->solid);
    } else if (obstacle->kind == OBSTACLE_POLYGON) {
        write_key(out, "polygon");
        write_chain(out, obstacle->lines[0]);
        if (obstacle->line_count == 1)
            return;
        write_open_field(out, "holes", '[');
        for (size_t i = 1; i < obstacle->line_count; i++)
            write_chain(out, obstacle->lines[i]);
        write_close(out, ']');
    } else if (obstacle->kind == OBSTACLE_CIRCLE) {
        write_open_field(out, "circle", '{');
        write_key(out, "center");
        write_point(out, obstacle->lines[0].points[0]);
        write_number_field(out, "radius", obstacle->radius);
        write_close(out, '}');
    } else {
        write_open_field(out, "wall", '{');
        write_key(out, "points");
        write_chain(out, obstacle->lines[0]);
        write_number_field(out, "thickness", 2 * obstacle->radius);
        write_close(out, '}');
    }
}
