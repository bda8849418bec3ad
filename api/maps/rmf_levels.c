#include "api/maps/rmf_levels.h"

#include "api/maps/formats.h"

#include <stdio.h>

enum { MOST_FIDUCIALS = 256 };

bool fail_in_level(error *err, const char *name) {
    return fail_at_key(err, name) || fail_within(err, "/levels");
}

bool rmf_vertex(reader *reader, const json_t *level, const json_t *index, vec2 *vertex) {
    const json_t *vertices = json_field(level, "vertices");
    double number;
    if (!read_number(reader, index, (range){0, (double)json_array_size(vertices) - 1, .whole = true},
                     &number))
        return fail(reader->err, ERROR_INVALID, "this is not the number of one of the level's %zu vertices",
                    json_array_size(vertices));
    return read_coordinates(reader, json_array_get(vertices, (size_t)number), vertex) ||
           fail(reader->err, ERROR_INVALID, "vertex %.0f must start with x and y", number);
}

/* Metres a pixel: the mean over the level's measurements. */
static bool read_scale(reader *reader, const json_t *level, double *scale) {
    const json_t *measurements = json_field(level, "measurements");
    size_t count = json_array_size(measurements);
    *scale = 0;
    for (size_t i = 0; i < count; i++) {
        const json_t *measurement = json_array_get(measurements, i);
        vec2 a, b;
        double metres;
        if (!rmf_vertex(reader, level, json_array_get(measurement, 0), &a) ||
            !rmf_vertex(reader, level, json_array_get(measurement, 1), &b) ||
            !read_number(reader, json_array_get(json_field(json_array_get(measurement, 2), "distance"), 1),
                         POSITIVE, &metres) ||
            !(vec_distance(a, b) > 1e-9 ||
              fail(reader->err, ERROR_INVALID, "this measurement has no length")))
            return fail_within(reader->err, "/measurements/%zu", i);
        *scale += metres / vec_distance(a, b) / (double)count;
    }
    return count > 0 || fail(reader->err, ERROR_INVALID,
                             "the reference level has no measurement, so its scale is not known");
}

typedef struct {
    vec2 own, reference; /* the first with y flipped, the second in metres */
} fiducial;

static size_t match_fiducials(reader *reader, const json_t *level, const rmf_level *reference,
                              fiducial matched[MOST_FIDUCIALS]) {
    const json_t *own = json_field(level, "fiducials"), *theirs = json_field(reference->level, "fiducials");
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(own) && i < MOST_FIDUCIALS; i++) {
        for (size_t j = 0; j < json_array_size(theirs) && j < MOST_FIDUCIALS; j++) {
            const json_t *a = json_array_get(own, i), *b = json_array_get(theirs, j);
            vec2 here, there;
            if (!json_equal(json_array_get(a, 2), json_array_get(b, 2)) ||
                !read_coordinates(reader, a, &here) || !read_coordinates(reader, b, &there))
                continue;
            matched[count++] = (fiducial){{here.x, -here.y}, rmf_to_metres(&reference->placing, there)};
            break;
        }
    }
    return count;
}

/* Each pair of fiducials gives a scale and a turn; the level gets their means. */
static bool align(reader *reader, rmf_level *level, const rmf_level *reference) {
    fiducial matched[MOST_FIDUCIALS];
    size_t count = match_fiducials(reader, level->level, reference, matched);
    double pairs = 0, scale = 0;
    vec2 turn = {0, 0};
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            vec2 own = vec_sub(matched[i].own, matched[j].own),
                 theirs = vec_sub(matched[i].reference, matched[j].reference);
            if (vec_length(own) < 1e-9)
                continue;
            pairs++;
            scale += vec_length(theirs) / vec_length(own);
            turn = vec_add(turn, vec_unit((vec2){vec_dot(own, theirs), vec_cross(own, theirs)}));
        }
    }
    if (pairs == 0)
        return fail(
            reader->err, ERROR_INVALID,
            "this level shares fewer than two fiducials with the reference level, so it cannot be placed");
    rmf_placing *placing = &level->placing;
    *placing = (rmf_placing){-1, vec_scale(vec_unit(turn), scale / pairs)};
    for (size_t i = 0; i < count; i++)
        placing->shift =
            vec_step(placing->shift, vec_sub(matched[i].reference, vec_turn(matched[i].own, placing->turn)),
                     1.0 / (double)count);
    return true;
}

static bool fail_no_level(error *err, json_t *levels, const char *wanted) {
    char names[200] = "";
    for (void *field = json_object_iter(levels); field; field = json_object_iter_next(levels, field))
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", names[0] ? ", " : "",
                 json_object_iter_key(field));
    if (wanted)
        return fail(err, ERROR_INVALID, "the building has no level \"%.64s\"; it has %s", wanted, names);
    return fail(err, ERROR_INVALID,
                "the building has several levels, so choose one with the option level: %s", names);
}

static bool place_level(reader *reader, json_t *building, json_t *levels, rmf_level *level) {
    const char *system = "reference_image";
    rmf_level reference = {json_object_iter_key(json_object_iter(levels)), .placing.y_sign = -1};
    if (!read_string_field(reader, building, "coordinate_system", &system) ||
        !map_read_name(reader, json_field(building, "reference_level_name"), &reference.name))
        return false;
    level->placing = (rmf_placing){1, {1, 0}};
    if (strcmp(system, "cartesian_meters") == 0)
        return true;
    if (strcmp(system, "reference_image") != 0)
        return fail(reader->err, ERROR_INVALID,
                    "a building in \"%.40s\" cannot be read: it must be in reference_image or "
                    "cartesian_meters, not degrees",
                    system) ||
               fail_within(reader->err, "/coordinate_system");
    reference.level = json_field(levels, reference.name);
    if (!reference.level)
        return fail_no_level(reader->err, levels, reference.name) ||
               fail_within(reader->err, "/reference_level_name");
    if (!read_scale(reader, reference.level, &reference.placing.turn.x))
        return fail_in_level(reader->err, reference.name);
    level->placing = reference.placing;
    return level->level == reference.level || align(reader, level, &reference) ||
           fail_in_level(reader->err, level->name);
}

bool rmf_choose_level(reader *reader, json_t *building, const options *options, rmf_level *level) {
    json_t *levels = json_field(building, "levels");
    if (json_object_size(levels) == 0)
        return fail(reader->err, ERROR_INVALID, "a building must have levels") ||
               fail_within(reader->err, "/levels");
    level->name =
        option_text(options, "level",
                    json_object_size(levels) == 1 ? json_object_iter_key(json_object_iter(levels)) : NULL);
    level->level = level->name ? json_field(levels, level->name) : NULL;
    return level->level ? place_level(reader, building, levels, level)
                        : fail_no_level(reader->err, levels, level->name);
}
