#include "api/maps/mesh_file.h"

#include "geometry/solids/weld.h"

const char *const mesh_options[] = {"format", "scale", NULL};

bool mesh_add_point(mesh_reading *self, vec3 point) {
    return array_push(self->file->scratch, &self->points, point) || fail_memory(self->reader);
}

bool mesh_add_facet(mesh_reading *self, size_t a, size_t b, size_t c) {
    if (self->facets.count == MOST_SCENE_TRIANGLES)
        return fail(self->reader->err, ERROR_TOO_LARGE,
                    "the mesh has more than the limit of 4 million triangles");
    return array_push(self->file->scratch, &self->facets, (facet){{(uint32_t)a, (uint32_t)b, (uint32_t)c}}) ||
           fail_memory(self->reader);
}

bool mesh_finish(mesh_reading *self, map_reading *map) {
    reader *reader = self->reader;
    double scale = 1;
    if (!option_number(self->file->options, "scale", POSITIVE, &scale, reader->err))
        return false;
    for (size_t i = 0; i < self->points.count; i++) {
        vec3 point = self->points.items[i] = vec3_scale(self->points.items[i], scale);
        if (!(fabs(point.x) <= FARTHEST_COORDINATE && fabs(point.y) <= FARTHEST_COORDINATE &&
              fabs(point.z) <= FARTHEST_COORDINATE))
            return fail(reader->err, ERROR_INVALID, "vertex %zu is not a number, or is past the limit of 1e8",
                        i + 1);
    }
    solid *mesh = arena_new(reader->arena, solid, 1);
    solid given = {SOLID_MESH, self->points.items, self->points.count, self->facets.items,
                   self->facets.count};
    if (!mesh || !mesh_weld(&given, mesh, reader->arena, self->file->scratch) ||
        !array_push(reader->arena, &map->layout.obstacles, (obstacle){OBSTACLE_SOLID, .solid = mesh}))
        return fail_memory(reader);
    map->layout.bounds = solid_box(mesh);
    double size = vec3_length(box3_size(map->layout.bounds));
    return solid_check(mesh, reader->err) &&
           (size < 1000 || option_text(self->file->options, "scale", NULL) ||
            map_warn(reader, map,
                     "the mesh is %.0f m across; if it was drawn in millimetres, give the option scale=0.001",
                     size));
}

span mesh_take_word(span *rest) {
    span word = span_take_word(rest);
    while (word_is(word, "\\"))
        word = span_take_word(rest);
    return word;
}

bool mesh_take_point(mesh_reading *self, span *rest) {
    double numbers[3];
    for (size_t i = 0; i < 3; i++) {
        span word = mesh_take_word(rest), left = word;
        if (!span_take_number(&left, &numbers[i]) || left.size > 0)
            return fail_malformed(self->reader->err, self->file->text, word.bytes,
                                  "a vertex is three numbers, with a point for decimals");
    }
    return mesh_add_point(self, (vec3){numbers[0], numbers[1], numbers[2]});
}
