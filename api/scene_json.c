#include "api/scene_json.h"

#include "api/configuration_json.h"
#include "api/json_load.h"
#include "api/obstacle_json.h"
#include "api/solid_json.h"

static bool read_places(reader *reader, json_t *places, layout *layout) {
    if (!json_is_object(places))
        return fail(reader->err, ERROR_INVALID,
                    "this must be an object that gives each name a configuration");
    for (void *field = json_object_iter(places); field; field = json_object_iter_next(places, field)) {
        const char *name = json_object_iter_key(field);
        place place = {.name = arena_string(reader->arena, name, strlen(name))};
        const json_t *value = json_object_iter_value(field);
        if (layout->boundary.count > 0 ? !read_spot(reader, value, &place.spot)
                                       : !read_pose3(reader, value, &place.pose3, &place.spot.has_heading))
            return fail_at_key(reader->err, name);
        if (!place.name || !array_push(reader->arena, &layout->places, place))
            return fail_memory(reader);
    }
    return true;
}

static bool read_limit(reader *reader, const json_t *value, layout *layout) {
    json_t *bounds = json_field(value, "bounds");
    if (bounds && json_field(value, "boundary"))
        return fail(reader->err, ERROR_INVALID,
                    "give a boundary for a planar scene or bounds for one in 3D, not both") ||
               fail_within(reader->err, "/bounds");
    if (bounds)
        return read_box3(reader, bounds, &layout->bounds) || fail_within(reader->err, "/bounds");
    return read_required(reader, value, "boundary") &&
           (read_chain(reader, json_field(value, "boundary"), 3, &layout->boundary) ||
            fail_within(reader->err, "/boundary"));
}

bool read_layout(reader *reader, json_t *value, layout *result) {
    static const char *const fields[] = {"boundary", "bounds",   "obstacles", "places",
                                         "name",     "revision", NULL};
    json_t *obstacles = json_field(value, "obstacles"), *places = json_field(value, "places");
    *result = (layout){0};
    return read_object(reader, value, fields) && read_limit(reader, value, result) &&
           (!obstacles || read_obstacles(reader, obstacles, MOST_SCENE_VERTICES, &result->obstacles) ||
            fail_within(reader->err, "/obstacles")) &&
           (!places || read_places(reader, places, result) || fail_within(reader->err, "/places"));
}

void write_layout(text *out, const layout *layout) {
    write_open(out, '{');
    bool planar = layout->boundary.count > 0;
    write_key(out, planar ? "boundary" : "bounds");
    if (planar)
        write_chain(out, layout->boundary);
    else
        write_box3(out, layout->bounds);
    write_open_field(out, "obstacles", '[');
    for (size_t i = 0; i < layout->obstacles.count; i++) {
        const obstacle *obstacle = &layout->obstacles.items[i];
        write_open(out, '{');
        if (obstacle->id)
            write_string_field(out, "id", obstacle->id);
        write_obstacle_shape(out, obstacle);
        write_close(out, '}');
    }
    write_close(out, ']');
    write_open_field(out, "places", '{');
    for (size_t i = 0; i < layout->places.count; i++) {
        const place *place = &layout->places.items[i];
        write_key(out, place->name);
        if (planar)
            write_pose(out, place->spot.pose, place->spot.has_heading);
        else
            write_pose3(out, place->pose3, place->spot.has_heading);
    }
    write_close(out, '}');
    write_close(out, '}');
}

void write_named_layout(text *out, const char *name, int64_t revision, span document) {
    write_open(out, '{');
    write_string_field(out, "name", name);
    write_number_field(out, "revision", (double)revision);
    write_json(out, span_after(document, document.size > 0));
}

/* Whatever was stored must open, under any limit. */
bool scene_from_document(reader *into, span document, scene *scene) {
    json_t *value = json_load_text(document, into->arena->budget, into->err);
    layout layout;
    bool read = value && read_layout(into, value, &layout);
    json_decref(value);

    return read && scene_make(scene, layout, into->arena, into->err);
}
