#include "api/robot_json.h"

#include "api/linkage_json.h"
#include "api/solid_json.h"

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

static bool read_limits(reader *reader, json_t *object, limits *limits) {
    static const char *const fields[] = {"speed", "acceleration", "turn_speed", "turn_acceleration", NULL};
    const range sane = {1e-9, 1e9};
    return read_object(reader, object, fields) &&
           read_number_field(reader, object, "speed", sane, &limits->speed) &&
           read_number_field(reader, object, "acceleration", sane, &limits->acceleration) &&
           read_number_field(reader, object, "turn_speed", sane, &limits->turn_speed) &&
           read_number_field(reader, object, "turn_acceleration", sane, &limits->turn_acceleration);
}

static bool refuse_field(reader *reader, const json_t *object, const char *key, const char *why) {
    return !json_field(object, key) || fail(reader->err, ERROR_INVALID, "%s", why) ||
           fail_at_key(reader->err, key);
}

static bool read_drive(reader *reader, const json_t *object, robot *robot) {
    const char *known[DRIVE_COUNT + 1] = {0};
    memcpy(known, drive_names, sizeof drive_names);
    size_t index = DRIVE_OMNI;
    if (!read_choice_field(reader, object, "drive", known, &index))
        return false;
    robot->drive = (drive)index;
    robot->reverse = robot->drive != DRIVE_DUBINS;
    bool usual = robot->reverse;
    if (robot->drive > (robot->kind == ROBOT_PLANAR    ? DRIVE_REEDS_SHEPP
                        : robot->kind == ROBOT_SPATIAL ? DRIVE_TRANSLATE
                                                       : DRIVE_OMNI))
        return refuse_field(reader, object, "drive",
                            robot->kind == ROBOT_SPATIAL ? "a robot in 3D is omni or translate"
                            : robot->kind == ROBOT_TEAM
                                ? "a team has no drive of its own: give each member one"
                                : "a chain has no drive");
    if (!read_flag_field(reader, object, "reverse", &robot->reverse) ||
        (robot->reverse != usual && robot->drive != DRIVE_DIFFERENTIAL &&
         !refuse_field(reader, object, "reverse",
                       "only a differential robot can be kept from reversing; a car is dubins, or "
                       "reeds_shepp if it may")))
        return false;
    if (!robot_is_car(robot))
        return refuse_field(reader, object, "turning_radius",
                            "only a dubins or reeds_shepp drive has a turning radius");
    return read_required(reader, object, "turning_radius") &&
           read_number_field(reader, object, "turning_radius", (range){1e-6, FARTHEST_COORDINATE},
                             &robot->turning_radius);
}

typedef enum { SHAPE_RADIUS, SHAPE_FOOTPRINT, SHAPE_MESH, SHAPE_CONVEX, SHAPE_CHAIN, SHAPE_TEAM } shape_field;

#define SHAPE_FIELDS "radius", "footprint", "mesh", "convex", "chain", "team"
static const char *const shape_fields[] = {SHAPE_FIELDS};

static bool find_shape(reader *reader, const json_t *object, shape_field *shape) {
    *shape = SHAPE_RADIUS;
    for (size_t i = 1; i < COUNT_OF(shape_fields); i++) {
        if (json_field(object, shape_fields[i]) && json_field(object, shape_fields[*shape]))
            return fail(reader->err, ERROR_INVALID, "give a %s or a %s, not both%s", shape_fields[*shape],
                        shape_fields[i], i == SHAPE_FOOTPRINT ? "; clearance pads a footprint" : "") ||
                   fail_at_key(reader->err, shape_fields[*shape]);
        *shape = json_field(object, shape_fields[i]) ? (shape_field)i : *shape;
    }
    return true;
}

static bool read_one(reader *reader, json_t *value, const robot *team, robot *result);

static bool read_members(reader *reader, const json_t *list, robot *team) {
    if (!read_list(reader, list, MOST_MEMBERS))
        return false;
    if (json_array_size(list) == 0)
        return fail(reader->err, ERROR_INVALID, "a team needs at least one member");
    robot *members = arena_new(reader->arena, robot, json_array_size(list));
    team->members = members;
    team->member_count = json_array_size(list);
    for (size_t i = 0; members && i < team->member_count; i++)
        if (!read_one(reader, json_array_get(list, i), team, &members[i]))
            return fail_within(reader->err, "/%zu", i);
    return members || fail_memory(reader);
}

static bool read_shape(reader *reader, const json_t *object, shape_field shape, robot *robot) {
    json_t *value = json_field(object, shape_fields[shape]);
    if (robot->kind == ROBOT_SPATIAL &&
        !read_solid_field(reader, object, shape == SHAPE_MESH ? SOLID_MESH : SOLID_CONVEX, &robot->solid))
        return false;
    bool read = shape == SHAPE_RADIUS      ? !value || read_number(reader, value, DISTANCE, &robot->radius)
                : shape == SHAPE_FOOTPRINT ? read_footprint(reader, value, &robot->footprint)
                : shape == SHAPE_CHAIN     ? read_linkage(reader, value, &robot->linkage)
                                           : shape != SHAPE_TEAM || read_members(reader, value, robot);
    return (read && robot_finish(robot, reader->arena, reader->err)) ||
           fail_at_key(reader->err, shape_fields[shape]);
}

/* A team's clearance is that of the members that give none. */
static bool read_one(reader *reader, json_t *value, const robot *team, robot *result) {
    static const char *const fields[] = {SHAPE_FIELDS, "drive",  "clearance", "turning_radius",
                                         "reverse",    "limits", "name",      NULL};
    static const robot_kind kinds[] = {ROBOT_PLANAR,  ROBOT_PLANAR,  ROBOT_SPATIAL,
                                       ROBOT_SPATIAL, ROBOT_LINKAGE, ROBOT_TEAM};
    json_t *limits = json_field(value, "limits");
    shape_field shape;
    if (!read_object(reader, value, fields) || !find_shape(reader, value, &shape))
        return false;
    if (team && shape >= SHAPE_CHAIN)
        return refuse_field(reader, value, shape_fields[shape], "a team's members must be rigid robots");
    *result = (robot){kinds[shape], .clearance = team ? team->clearance : 0};
    if (!read_number_field(reader, value, "clearance", DISTANCE, &result->clearance) ||
        !read_drive(reader, value, result))
        return false;
    if (result->kind == ROBOT_SPATIAL && result->clearance > 0)
        return fail(reader->err, ERROR_INVALID,
                    "clearance is kept only in the plane: in 3D, make the robot larger") ||
               fail_within(reader->err, "/clearance");
    return (!limits || read_limits(reader, limits, &result->limits) || fail_within(reader->err, "/limits")) &&
           read_shape(reader, value, shape, result);
}

bool read_robot(reader *reader, json_t *value, robot *robot) {
    return read_one(reader, value, NULL, robot);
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

static void write_shape(text *out, const robot *robot) {
    write_if_given(out, "radius", robot->radius);
    if (robot->footprint.count > 0) {
        write_key(out, "footprint");
        write_chain(out, robot->footprint);
    } else if (robot->kind == ROBOT_SPATIAL) {
        write_solid_field(out, &robot->solid);
    } else if (robot->kind == ROBOT_LINKAGE) {
        write_key(out, "chain");
        write_linkage(out, &robot->linkage);
    } else if (robot->kind == ROBOT_TEAM) {
        write_open_field(out, "team", '[');
        for (size_t i = 0; i < robot->member_count; i++)
            write_robot(out, NULL, &robot->members[i]);
        write_close(out, ']');
    }
}

void write_robot(text *out, const char *name, const robot *robot) {
    write_open(out, '{');
    if (name)
        write_string_field(out, "name", name);
    write_shape(out, robot);
    if (robot->kind == ROBOT_PLANAR || robot->kind == ROBOT_SPATIAL)
        write_string_field(out, "drive", drive_names[robot->drive]);
    write_if_given(out, "turning_radius", robot->turning_radius);
    write_if_given(out, "clearance", robot->kind == ROBOT_TEAM ? 0 : robot->clearance);
    if (!robot->reverse && robot->drive == DRIVE_DIFFERENTIAL)
        write_flag_field(out, "reverse", false);
    write_limits(out, robot->limits);
    write_close(out, '}');
}
