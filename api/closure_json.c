#include "api/closure_json.h"

static bool check_shape(reader *reader, const obstacle *obstacle) {
    size_t vertices = obstacle_vertices(obstacle);

    if (vertices > MOST_CLOSURE_VERTICES)
        return fail(reader->err, ERROR_TOO_LARGE, "the closure has %zu vertices, and the limit is %d",
                    vertices, MOST_CLOSURE_VERTICES);
    if (obstacle->solid)
        return obstacle->solid->facet_count <= 2 * MOST_CLOSURE_VERTICES ||
               fail(reader->err, ERROR_TOO_LARGE, "the closure has %zu triangles, and the limit is %d",
                    obstacle->solid->facet_count, 2 * MOST_CLOSURE_VERTICES);
    arena_mark mark = arena_here(reader->arena);
    polygon_state state;
    bool added = obstacle_add_to(&(region){0}, obstacle, 0, &state, reader->arena);
    arena_rewind(reader->arena, mark);
    return added ? polygon_check_state(state, reader->err) || fail_within(reader->err, "/polygon")
                 : fail_memory(reader);
}

bool closure_from_document(reader *reader, const char *name, span document, obstacle *obstacle,
                           double *seconds) {
    static const char *const fields[] = {OBSTACLE_FIELDS, "ttl_s", "name", NULL};
    json_t *value = json_parse(reader, document, MOST_BODY_BYTES);
    *seconds = 0;
    bool read = value && read_object(reader, value, fields) &&
                read_obstacle_fields(reader, value, obstacle) &&
                read_number_field(reader, value, "ttl_s", (range){0, 1e9, .above = true}, seconds) &&
                check_shape(reader, obstacle);
    json_decref(value);
    return read && ((obstacle->id = arena_string(reader->arena, name, strlen(name))) || fail_memory(reader));
}

void write_closure_document(text *out, const obstacle *obstacle) {
    write_open(out, '{');
    write_obstacle_shape(out, obstacle);
    write_close(out, '}');
}

void write_closure(text *out, const closure *closure, int64_t now) {
    write_open(out, '{');
    write_string_field(out, "name", closure->name);
    if (closure->expires != 0)
        write_number_field(out, "ttl_s", (double)(closure->expires - now) / 1000);
    write_json(out, span_after(closure->document, closure->document.size > 0));
}
