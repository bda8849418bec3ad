#include "api/solid_json.h"

const char *const solid_names[] = {
    [SOLID_MESH] = "mesh", [SOLID_BOX] = "box", [SOLID_SPHERE] = "sphere", [SOLID_CONVEX] = "convex"};

bool read_coordinates3(reader *reader, const json_t *list, vec3 *point) {
    vec2 plane;
    if (!read_coordinates(reader, list, &plane))
        return false;
    *point = (vec3){plane.x, plane.y, 0};
    return read_number(reader, json_array_get(list, 2), COORDINATE, &point->z) ||
           fail_within(reader->err, "/2");
}

static bool read_point3(reader *reader, const json_t *value, vec3 *point) {
    if (json_array_size(value) != 3)
        return fail(reader->err, ERROR_INVALID, "a point in 3D must be [x, y, z]");
    return read_coordinates3(reader, value, point);
}

static bool read_point3_field(reader *reader, const json_t *object, const char *key, vec3 *point) {
    return read_required(reader, object, key) &&
           (read_point3(reader, json_field(object, key), point) || fail_at_key(reader->err, key));
}

bool read_box3(reader *reader, json_t *value, box3 *box) {
    static const char *const fields[] = {"min", "max", NULL};
    return read_object(reader, value, fields) && read_point3_field(reader, value, "min", &box->min) &&
           read_point3_field(reader, value, "max", &box->max);
}

static vec3 *make_points(reader *reader, size_t count, solid *solid) {
    vec3 *points = arena_new(reader->arena, vec3, count);
    solid->points = points;
    solid->point_count = count;
    return points || fail_memory(reader) ? points : NULL;
}

static bool read_points(reader *reader, const json_t *list, size_t most, solid *solid) {
    vec3 *points = read_list(reader, list, most) ? make_points(reader, json_array_size(list), solid) : NULL;
    for (size_t i = 0; points && i < solid->point_count; i++)
        if (!read_point3(reader, json_array_get(list, i), &points[i]))
            return fail_within(reader->err, "/%zu", i);
    return points != NULL;
}

static bool read_facet(reader *reader, const json_t *value, size_t point_count, facet *facet) {
    if (json_array_size(value) != 3)
        return fail(reader->err, ERROR_INVALID,
                    "a triangle must be three indices of vertices, counted from 0");
    for (size_t i = 0; i < 3; i++) {
        double index;
        if (!read_number(reader, json_array_get(value, i), (range){0, (double)point_count - 1, .whole = true},
                         &index))
            return fail_within(reader->err, "/%zu", i);
        facet->corner[i] = (uint32_t)index;
    }
    return true;
}

static bool read_mesh(reader *reader, json_t *value, solid *mesh) {
    static const char *const fields[] = {"vertices", "triangles", NULL};
    const json_t *triangles = json_field(value, "triangles");
    if (!read_object(reader, value, fields) || !read_required(reader, value, "vertices") ||
        !read_required(reader, value, "triangles") ||
        !(read_points(reader, json_field(value, "vertices"), MOST_SCENE_VERTICES, mesh) ||
          fail_within(reader->err, "/vertices")) ||
        !(read_list(reader, triangles, MOST_SCENE_TRIANGLES) || fail_within(reader->err, "/triangles")))
        return false;
    facet *facets = arena_new(reader->arena, facet, json_array_size(triangles));
    mesh->facets = facets;
    mesh->facet_count = mesh->point_count > 0 ? json_array_size(triangles) : 0;
    for (size_t i = 0; facets && i < mesh->facet_count; i++)
        if (!read_facet(reader, json_array_get(triangles, i), mesh->point_count, &facets[i]))
            return fail_within(reader->err, "/triangles/%zu", i);
    return facets || fail_memory(reader);
}

static bool read_box(reader *reader, json_t *value, solid *solid) {
    box3 box;
    vec3 *corners = read_box3(reader, value, &box) ? make_points(reader, 2, solid) : NULL;
    if (!corners)
        return false;
    corners[0] = box.min;
    corners[1] = box.max;
    return true;
}

static bool read_sphere(reader *reader, json_t *value, solid *sphere) {
    static const char *const fields[] = {"center", "radius", NULL};
    vec3 *center = make_points(reader, 1, sphere);
    return center && read_object(reader, value, fields) &&
           read_point3_field(reader, value, "center", center) && read_required(reader, value, "radius") &&
           read_number_field(reader, value, "radius", POSITIVE, &sphere->radius);
}

static bool read_convex(reader *reader, json_t *value, solid *convex) {
    return read_points(reader, value, MOST_CONVEX_POINTS, convex);
}

bool read_solid_field(reader *into, const json_t *object, solid_kind kind, solid *result) {
    static bool (*const readers[])(reader *, json_t *, solid *) = {[SOLID_MESH] = read_mesh,
                                                                   [SOLID_BOX] = read_box,
                                                                   [SOLID_SPHERE] = read_sphere,
                                                                   [SOLID_CONVEX] = read_convex};
    *result = (solid){.kind = kind};
    return (readers[kind](into, json_field(object, solid_names[kind]), result) &&
            solid_check(result, into->err)) ||
           fail_at_key(into->err, solid_names[kind]);
}

static void write_point3(text *out, vec3 point) {
    write_numbers(out, (double[]){point.x, point.y, point.z}, 3);
}

void write_box3(text *out, box3 box) {
    write_open(out, '{');
    write_key(out, "min");
    write_point3(out, box.min);
    write_key(out, "max");
    write_point3(out, box.max);
    write_close(out, '}');
}

static void write_points(text *out, const solid *solid) {
    write_open(out, '[');
    for (size_t i = 0; i < solid->point_count; i++)
        write_point3(out, solid->points[i]);
    write_close(out, ']');
}

static void write_mesh(text *out, const solid *mesh) {
    write_open(out, '{');
    write_key(out, "vertices");
    write_points(out, mesh);
    write_open_field(out, "triangles", '[');
    for (const facet *facet = mesh->facets; facet < mesh->facets + mesh->facet_count; facet++)
        write_numbers(out, (double[]){facet->corner[0], facet->corner[1], facet->corner[2]}, 3);
    write_close(out, ']');
    write_close(out, '}');
}

void write_solid_field(text *out, const solid *solid) {
    write_key(out, solid_names[solid->kind]);
    if (solid->kind == SOLID_MESH) {
        write_mesh(out, solid);
    } else if (solid->kind == SOLID_BOX) {
        write_box3(out, (box3){solid->points[0], solid->points[1]});
    } else if (solid->kind == SOLID_CONVEX) {
        write_points(out, solid);
    } else {
        write_open(out, '{');
        write_key(out, "center");
        write_point3(out, solid->points[0]);
        write_number_field(out, "radius", solid->radius);
        write_close(out, '}');
    }
}
