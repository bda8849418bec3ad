/* Wavefront OBJ. Only vertices and faces make the surface; normals, materials and groups are passed over. */
#include "api/maps/mesh_file.h"

enum { MOST_FACE_CORNERS = 4096, LINES_TO_RECOGNISE = 200 };

/* A vertex or a face that ends with a backslash goes on in the next line. In a comment or a name that is
 * more likely the end of a folder on Windows, and must not swallow a part of the surface. */
static span take_statement(span *rest) {
    span line = span_take_line(rest), words = line, keyword = span_take_word(&words);
    bool may_go_on = word_is(keyword, "v") || word_is(keyword, "f");
    for (const char *first = line.bytes;; line = span_take_line(rest)) {
        const char *comment = line.size > 0 ? memchr(line.bytes, '#', line.size) : NULL;
        if (comment || !may_go_on || line.size == 0 || line.bytes[line.size - 1] != '\\' || rest->size == 0)
            return (span){first, (size_t)((comment ? comment : line.bytes + line.size) - first)};
    }
}

static bool recognises(const map_file *file) {
    span rest = file->text;
    for (size_t lines = 0; rest.size > 0 && lines < LINES_TO_RECOGNISE;) {
        span statement = take_statement(&rest), word = span_take_word(&statement);
        if (word_is(word, "v"))
            return true;
        lines += word.size > 0;
    }
    return false;
}

/* The face as seen along its normal, so that it runs counter-clockwise. */
static void flatten(const mesh_reading *self, index_array face, vec2 *flat) {
    const vec3 *points = self->points.items;
    vec3 normal = {0, 0, 0}, first = points[face.items[0]];
    for (size_t i = 2; i < face.count; i++)
        normal = vec3_add(normal, vec3_cross(vec3_sub(points[face.items[i - 1]], first),
                                             vec3_sub(points[face.items[i]], first)));
    basis along = basis_spanning(normal, (vec3){0, 0, 1});
    for (size_t i = 0; i < face.count; i++) {
        vec3 seen = basis_into(&along, vec3_sub(points[face.items[i]], first));
        flat[i] = (vec2){seen.y, seen.z};
    }
}

static bool is_ear(const vec2 *flat, size_t count, size_t tip) {
    vec2 a = flat[ring_previous(tip, count)], b = flat[tip], c = flat[ring_next(tip, count)];
    if (vec_side(a, b, c) <= 0)
        return vec_side(a, b, c) == 0;
    for (const vec2 *p = flat; p < flat + count; p++)
        if (vec_side(a, b, *p) >= 0 && vec_side(b, c, *p) >= 0 && vec_side(c, a, *p) >= 0 &&
            !vec_equal(*p, a) && !vec_equal(*p, b) && !vec_equal(*p, c))
            return false;
    return true;
}

/* By clipping ears, so that a doorway in a wall stays open. A face that crosses itself may have none, and
 * then loses any corner: its triangles still cover it. */
static bool add_face(mesh_reading *self, index_array face, vec2 *flat) {
    flatten(self, face, flat);
    for (size_t tip = 1, failures = 0; face.count > 2; tip %= face.count) {
        if (face.count > 64 && !budget_ok(self->reader->arena->budget))
            return fail_memory(self->reader);
        if (face.count > 3 && failures++ < face.count && !is_ear(flat, face.count, tip)) {
            tip++;
            continue;
        }
        if (!mesh_add_facet(self, face.items[ring_previous(tip, face.count)], face.items[tip],
                            face.items[ring_next(tip, face.count)]))
            return false;
        face.count--;
        memmove(face.items + tip, face.items + tip + 1, (face.count - tip) * sizeof *face.items);
        memmove(flat + tip, flat + tip + 1, (face.count - tip) * sizeof *flat);
        failures = failures > face.count ? failures : 0;
    }
    return true;
}

/* Corners count from 1, or back from the last vertex so far. */
static bool read_face(mesh_reading *self, span statement, uint32_t *corners, vec2 *flat) {
    index_array face = {corners};
    error *err = self->reader->err;
    double known = (double)self->points.count, number;
    for (span word; (word = mesh_take_word(&statement)).size > 0;) {
        span left = word;
        if (!self->points.items || !span_take_number(&left, &number) ||
            (left.size > 0 && left.bytes[0] != '/') || number != floor(number) || number == 0 ||
            fabs(number) > known)
            return fail_malformed(err, self->file->text, word.bytes,
                                  "a corner must be the number of one of the %.0f vertices so far", known);
        if (face.count == MOST_FACE_CORNERS)
            return fail(err, ERROR_TOO_LARGE, "a face has more than the limit of %d corners",
                        MOST_FACE_CORNERS);
        corners[face.count++] = (uint32_t)(number < 0 ? known + number : number - 1);
    }
    return face.count >= 3
               ? add_face(self, face, flat)
               : fail_malformed(err, self->file->text, statement.bytes, "a face needs three corners");
}

static bool read_obj(reader *reader, const map_file *file, map_reading *map) {
    mesh_reading self = {reader, file};
    uint32_t *corners = arena_new(file->scratch, uint32_t, MOST_FACE_CORNERS);
    vec2 *flat = arena_new(file->scratch, vec2, MOST_FACE_CORNERS);
    if (!corners || !flat)
        return fail_memory(reader);
    size_t lines = 0;
    for (span rest = file->text; rest.size > 0;) {
        span statement = take_statement(&rest), word = span_take_word(&statement);
        if ((word_is(word, "v") && !mesh_take_point(&self, &statement)) ||
            (word_is(word, "f") && !read_face(&self, statement, corners, flat)))
            return false;
        if (word_is(word, "surf"))
            return fail(reader->err, ERROR_INVALID, "the file has free-form surfaces: export it as polygons");
        lines += word_is(word, "l") || word_is(word, "curv");
    }
    return (lines == 0 ||
            map_warn(reader, map, "%zu lines and curves have no surface, and block nothing", lines)) &&
           mesh_finish(&self, map);
}

const map_format obj_format = {"obj", mesh_options, false, recognises, read_obj};
