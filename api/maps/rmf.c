/* One level of an Open-RMF building: its floors, less holes and walls. Doors are open. */
#include "api/maps/floor.h"
#include "api/maps/formats.h"
#include "api/maps/rmf_levels.h"
#include "api/maps/yaml_read.h"

#include <stdio.h>

/* A wall reaches this far to each side of its line, and past each end. */
#define HALF_WALL 0.05

static bool read_vertex(reader *reader, const rmf_level *level, const json_t *index, vec2 *vertex) {
    if (!rmf_vertex(reader, level->level, index, vertex))
        return false;
    *vertex = rmf_to_metres(&level->placing, *vertex);
    return check_range(reader->err, vertex->x, COORDINATE) && check_range(reader->err, vertex->y, COORDINATE);
}

/* An absent list is an empty one; but anything else in its place must not be passed over. */
static bool read_items(reader *reader, const rmf_level *level, const char *key, const json_t **list) {
    *list = json_field(level->level, key);
    return !*list || (json_is_object(*list) && json_object_size(*list) == 0) ||
           read_list(reader, *list, MOST_SCENE_VERTICES) || fail_at_key(reader->err, key);
}

static bool read_rings(reader *reader, const rmf_level *level, const char *key, chain_array *rings) {
    const json_t *list;
    if (!read_items(reader, level, key, &list))
        return false;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *indices = json_field(json_array_get(list, i), "vertices");
        chain ring = {arena_new(reader->arena, vec2, json_array_size(indices)), json_array_size(indices)};
        if (!ring.points || !array_push(reader->arena, rings, ring))
            return fail_memory(reader);
        if (ring.count < 3)
            return fail(reader->err, ERROR_INVALID, "a polygon needs three or more vertices") ||
                   fail_within(reader->err, "/%s/%zu", key, i);
        for (size_t j = 0; j < ring.count; j++)
            if (!read_vertex(reader, level, json_array_get(indices, j), &ring.points[j]))
                return fail_within(reader->err, "/%s/%zu/vertices/%zu", key, i, j);
    }
    return true;
}

static bool add_wall(reader *reader, vec2 a, vec2 b, size_t number, layout *layout) {
    vec2 along = vec_scale(vec_unit(vec_sub(b, a)), HALF_WALL), aside = vec_right(along);
    a = vec_sub(a, along);
    b = vec_add(b, along);
    const vec2 corners[] = {vec_add(a, aside), vec_add(b, aside), vec_sub(b, aside), vec_sub(a, aside)};
    char name[32];
    const char *id =
        arena_string(reader->arena, name, (size_t)snprintf(name, sizeof name, "wall-%zu", number));
    chain ring = {arena_copy(reader->arena, corners, 4, sizeof *corners), 4};
    return id && ring.points ? layout_add_polygon(reader, layout, &ring, 1, id) : fail_memory(reader);
}

static bool read_walls(reader *reader, const rmf_level *level, layout *layout) {
    const json_t *walls;
    if (!read_items(reader, level, "walls", &walls))
        return false;
    for (size_t i = 0; i < json_array_size(walls); i++) {
        const json_t *wall = json_array_get(walls, i);
        vec2 a, b;
        if (!read_vertex(reader, level, json_array_get(wall, 0), &a) ||
            !read_vertex(reader, level, json_array_get(wall, 1), &b) || !add_wall(reader, a, b, i, layout))
            return fail_within(reader->err, "/walls/%zu", i);
    }
    return true;
}

static bool read_places(reader *reader, const rmf_level *level, json_t *names, layout *layout) {
    const json_t *vertices = json_field(level->level, "vertices");
    for (size_t i = 0; i < json_array_size(vertices); i++) {
        const char *name = NULL;
        vec2 at;
        if (!map_read_name(reader, json_array_get(json_array_get(vertices, i), 3), &name) ||
            (name &&
             !(read_coordinates(reader, json_array_get(vertices, i), &at) &&
               layout_add_place(reader, layout, names, name, (spot){{rmf_to_metres(&level->placing, at)}}))))
            return fail_within(reader->err, "/vertices/%zu", i);
    }
    return true;
}

static bool read_level(reader *reader, const rmf_level *level, layout *layout) {
    floor_plan floors = {0};
    chain_array holes = {0};
    json_t *names = json_object();
    bool read = read_rings(reader, level, "floors", &floors.shells) &&
                floor_to_layout(reader, &floors, layout) && read_rings(reader, level, "holes", &holes) &&
                read_walls(reader, level, layout) && read_places(reader, level, names, layout);
    for (size_t i = 0; read && i < holes.count; i++)
        read = layout_add_polygon(reader, layout, &holes.items[i], 1, NULL);
    json_decref(names);
    return read || fail_in_level(reader->err, level->name);
}

/* A list of walls that went unseen would send a robot through them. */
static bool fold_keys(reader *reader, json_t *building) {
    static const char *const outer[] = {"levels", "coordinate_system", "reference_level_name", NULL};
    static const char *const inner[] = {"vertices",     "floors",    "holes", "walls",
                                        "measurements", "fiducials", NULL};
    if (!map_fold_keys(reader, building, outer))
        return false;
    json_t *levels = json_field(building, "levels");
    for (void *field = json_object_iter(levels); field; field = json_object_iter_next(levels, field))
        if (!map_fold_keys(reader, json_object_iter_value(field), inner))
            return fail_in_level(reader->err, json_object_iter_key(field));
    return true;
}

static bool read_map(reader *reader, const map_file *file, map_reading *map) {
    json_t *building = yaml_parse(&(struct reader){file->scratch, reader->err}, file->text);
    rmf_level level = {0};
    bool read = building && fold_keys(reader, building) &&
                rmf_choose_level(reader, building, file->options, &level) &&
                read_level(reader, &level, &map->layout);
    json_decref(building);
    return read;
}

static bool recognises(const map_file *file) {
    for (span rest = file->text; rest.size > 0;) {
        span line = span_take_line(&rest);
        if (span_starts_word(line, "levels") &&
            span_starts(span_trimmed(span_after(line, strlen("levels"))), ":"))
            return true;
    }
    return false;
}

const map_format rmf_format = {"rmf", (const char *const[]){"format", "level", NULL}, false, recognises,
                               read_map};
