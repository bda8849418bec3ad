#include "api/robot_json.h"

static bool read_footprint(reader *reader, const json_t *value, chain *footprint) {
    if (!json_is_string(value))
        return read_chain(reader, value, 3, footprint);
    json_t *list =
        json_parse(reader, (span){json_string_value(value), json_string_length(value)}, MOST_BODY_BYTES);
    bool read = list && read_chain(reader, list, 3, footprint);
    json_decref(list);
    return read || fail(reader->err, ERROR_INVALID, "this string must hold a list like [[x, y], ...]: %s",
                        reader->err->detail);
}

static bool read_drive(reader *reader, const json_t *object, drive *result) {
    const char *name = drive_names[DRIVE_OMNI], *known[DRIVE_COUNT + 1] = {0};
    if (!read_string_field(reader, object, "drive", &name))
        return false;
    for (size_t i = 0; i < DRIVE_COUNT; i++) {
        *result = (drive)i;
        if (strcmp(name, known[i] = drive_names[i]) == 0)
            return true;
    }
    error_unknown(reader->err, "drive", name, known);
    return fail_within(reader->err, "/drive");
}

static bool read_limits(reader *reader, json_t *object, limits *limits) {
    static const char *const fields[] = {"speed", "acceleration", "turn_speed", "turn_acceleration", NULL};
    const range sane = {1e-9, 1e9};
    return read_object(reader, object, fields) &&
           read_number_field(reader, object, "speed", sane, &limits->speed) &&
           read_number_field(reader, object, "acceleration", sane, &limits->acceleration) &&
           read_number_field(reader, object, "turn_speed", sane, &limits->turn_speed) &&
           read_number_field(reader, object, "turn_acceleration", sane, &limits->turn_acceleration);
}

/* These must not pass for slips of the pen: the field nearest to "turning_radius" is "radius". */
static bool check_kind(reader *reader, const json_t *value) {
    static const char *const unserved[] = {"turning_radius", "mesh", "convex", "chain", "team"};
    for (size_t i = 0; i < COUNT_OF(unserved); i++)
        if (json_field(value, unserved[i]))
            return fail(reader->err, ERROR_UNSUPPORTED,
                        "no planner serves a robot with \"%s\": only rigid robots in the plane that are "
                        "omni, translate or differential",
                        unserved[i]) ||
                   fail_at_key(reader->err, unserved[i]);
    return true;
}

bool read_robot(reader *reader, json_t *value, robot *result) {
    static const char *const fields[] = {"radius",  "footprint", "drive", "clearance",
                                         "reverse", "limits",    "name",  NULL};
    json_t *footprint = json_field(value, "footprint"), *limits = json_field(value, "limits");
    *result = (robot){.reverse = true};
    if (!check_kind(reader, value) || !read_object(reader, value, fields) ||
        !read_number_field(reader, value, "radius", DISTANCE, &result->radius) ||
        !read_number_field(reader, value, "clearance", DISTANCE, &result->clearance) ||
        !read_drive(reader, value, &result->drive) ||
        !read_flag_field(reader, value, "reverse", &result->reverse))
        return false;
    if (footprint && json_field(value, "radius"))
        return fail(reader->err, ERROR_INVALID,
                    "give a radius or a footprint, not both; clearance pads a footprint") ||
               fail_within(reader->err, "/radius");
    if (!result->reverse && result->drive != DRIVE_DIFFERENTIAL)
        return fail(reader->err, ERROR_INVALID, "only a differential robot can be kept from reversing") ||
               fail_within(reader->err, "/reverse");
    if (limits && !read_limits(reader, limits, &result->limits))
        return fail_within(reader->err, "/limits");
    return ((!footprint || read_footprint(reader, footprint, &result->footprint)) &&
            robot_finish(result, reader->arena, reader->err)) ||
           fail_within(reader->err, "/footprint");
}

bool robot_from_document(reader *reader, span document, robot *robot) {
    json_t *value = json_parse(reader, document, MOST_BODY_BYTES);
    bool read = value && read_robot(reader, value, robot);
    json_decref(value);
    return read;
}

static void write_if_given(text *out, const char *key, double number) {
    if (number > 0)
        write_number_field(out, key, number);
}

static void write_limits(text *out, limits limits) {
    if (limits.speed + limits.acceleration + limits.turn_speed + limits.turn_acceleration == 0)
        return;
    write_open_field(out, "limits", '{');
    write_if_given(out, "speed", limits.speed);
    write_if_given(out, "acceleration", limits.acceleration);
    write_if_given(out, "turn_speed", limits.turn_speed);
    write_if_given(out, "turn_acceleration", limits.turn_acceleration);
    write_close(out, '}');
}

void write_robot(text *out, const char *name, const robot *robot) {
    write_open(out, '{');
    if (name)
        write_string_field(out, "name", name);
    write_if_given(out, "radius", robot->radius);
    if (robot->footprint.count > 0) {
        write_key(out, "footprint");
        write_chain(out, robot->footprint);
    }
    write_string_field(out, "drive", drive_names[robot->drive]);
    write_if_given(out, "clearance", robot->clearance);
    if (!robot->reverse)
        write_flag_field(out, "reverse", false);
    write_limits(out, robot->limits);
    write_close(out, '}');
}
