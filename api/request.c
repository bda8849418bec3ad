#include "api/request.h"

#include "api/configuration_json.h"
#include "api/obstacle_json.h"
#include "planners/trajectory.h"

#include <stdio.h>

#define SHARED_FIELDS                                                                                  \
    "robot", "planner", "params", "weights", "simplify", "seed", "timeout_ms", "via", "snap", "avoid", \
        "trajectory", "tether"

static const char *const *const fields_of[] = {
    [REQUEST_PATH] = (const char *const[]){SHARED_FIELDS, "start", "goal", NULL},
    [REQUEST_PATHS] = (const char *const[]){SHARED_FIELDS, "queries", NULL},
    [REQUEST_MATRIX] = (const char *const[]){SHARED_FIELDS, "sources", "targets", NULL},
    [REQUEST_CHECK] = (const char *const[]){SHARED_FIELDS, "path", NULL},
    [REQUEST_ROADMAP] = (const char *const[]){"robot", "planner", "params", "weights", NULL},
};

typedef struct reading {
    reader *reader;
    const scene *scene;
    request *request;
} reading;

static bool read_request_robot(reader *reader, json_t *value, robot_finder robots, request *request) {
    if (json_is_string(value)) {
        request->robot_name =
            arena_string(reader->arena, json_string_value(value), json_string_length(value));
        if (!request->robot_name)
            return fail_memory(reader);
        request->recipe.robot = robots.find(robots.context, request->robot_name, reader->err);
        return request->recipe.robot != NULL;
    }
    if (!json_is_object(value))
        return fail(reader->err, ERROR_INVALID, "a robot must be an object, or the name of a stored one");
    robot *spelled = arena_new(reader->arena, robot, 1);
    request->recipe.robot = spelled;
    return spelled ? read_robot(reader, value, spelled) : fail_memory(reader);
}

static bool read_cable(reader *reader, const json_t *value, request *request) {
    if (!request->recipe.planner->takes_cable)
        return fail(reader->err, ERROR_INVALID, "only the planner \"tether\" takes the lay of a cable");
    return read_list(reader, value, MOST_CABLE_POINTS) && read_chain(reader, value, 1, &request->cable);
}

static bool read_settings(const reading *reading, const json_t *body) {
    reader *reader = reading->reader;
    request *request = reading->request;
    const json_t *cable = json_field(body, "tether");
    double seed = 1;
    bool read = robot_check_scene(request->recipe.robot, reading->scene, reader->err) &&
                read_recipe(reader, body, request->recipe.robot, &request->recipe, &request->automatic) &&
                recipe_check(&request->recipe, reading->scene, reader->arena, reader->err) &&
                (!cable || read_cable(reader, cable, request) || fail_within(reader->err, "/tether")) &&
                read_flag_field(reader, body, "simplify", &request->simplify) &&
                read_number_field(reader, body, "seed", (range){0, 0x1p53, .whole = true}, &seed) &&
                read_number_field(reader, body, "timeout_ms", (range){0, 86400000, .above = true},
                                  &request->timeout_ms);
    request->seed = (uint64_t)seed;
    if (read && request->kind == REQUEST_ROADMAP && !request->recipe.planner->build)
        return fail(reader->err, ERROR_INVALID, "%s plans each query afresh, and has no roadmap to build",
                    request->recipe.planner->name) ||
               fail_within(reader->err, "/planner");
    return read;
}

static bool read_end(const reading *reading, json_t *value, bool exact, target *end) {
    return read_target(reading->reader, value, reading->scene, reading->request->recipe.robot, exact, end);
}

static bool read_end_field(const reading *reading, const json_t *object, const char *key, bool exact,
                           target *end) {
    return read_required(reading->reader, object, key) &&
           (read_end(reading, json_field(object, key), exact, end) || fail_at_key(reading->reader->err, key));
}

static bool read_ends(const reading *reading, const json_t *object, const char *key, bool exact,
                      const target **ends, size_t *count) {
    const json_t *list = json_field(object, key);
    if (!read_required(reading->reader, object, key) ||
        !(read_list(reading->reader, list, MOST_MATRIX_CELLS) || fail_at_key(reading->reader->err, key)))
        return false;
    *count = json_array_size(list);
    target *read = arena_new(reading->reader->arena, target, *count);
    if (!read)
        return fail_memory(reading->reader);
    for (size_t i = 0; i < *count; i++)
        if (!read_end(reading, json_array_get(list, i), exact, &read[i]))
            return fail_within(reading->reader->err, "/%s/%zu", key, i);
    *ends = read;
    return true;
}

static bool read_trip(const reading *reading, const json_t *object, trip *trip) {
    return read_end_field(reading, object, "start", true, &trip->start) &&
           read_end_field(reading, object, "goal", false, &trip->goal);
}

static bool read_path(const reading *reading, const json_t *body) {
    trip trip = {0};
    return read_trip(reading, body, &trip) &&
           (array_push(reading->reader->arena, &reading->request->trips, trip) ||
            fail_memory(reading->reader));
}

/* A query at fault keeps its own error, and spoils no other. */
static bool read_batch(const reading *reading, const json_t *body) {
    static const char *const fields[] = {"start", "goal", NULL};
    reader *reader = reading->reader;
    const json_t *list = json_field(body, "queries");
    if (!read_required(reader, body, "queries") ||
        !(read_list(reader, list, MOST_BATCH_QUERIES) || fail_within(reader->err, "/queries")))
        return false;
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *item = json_array_get(list, i);
        trip trip = {0};
        if (!read_object(reader, item, fields) || !read_trip(reading, item, &trip)) {
            error_nest(reader->err, "/queries/%zu", i);
            trip.fault = arena_copy(reader->arena, reader->err, 1, sizeof(error));
        }
        if (!array_push(reader->arena, &reading->request->trips, trip) ||
            budget_stopped(reader->arena->budget))
            return fail_memory(reader);
    }
    return true;
}

static bool read_matrix(const reading *reading, const json_t *body) {
    matrix_ends *matrix = &reading->request->matrix;
    size_t cells =
        json_array_size(json_field(body, "sources")) * json_array_size(json_field(body, "targets"));
    if (cells > MOST_MATRIX_CELLS)
        return fail(reading->reader->err, ERROR_TOO_LARGE,
                    "the matrix has %zu cells, and the limit is 4 million", cells);
    return read_ends(reading, body, "sources", true, &matrix->sources, &matrix->source_count) &&
           read_ends(reading, body, "targets", false, &matrix->targets, &matrix->target_count);
}

static bool read_check(const reading *reading, const json_t *body) {
    const target *waypoints;
    size_t count;
    if (!read_ends(reading, body, "path", true, &waypoints, &count))
        return false;
    if (count == 0)
        return fail(reading->reader->err, ERROR_INVALID, "a path needs at least one waypoint") ||
               fail_within(reading->reader->err, "/path");
    for (size_t i = 0; i < count; i++)
        if (!path_push(&reading->request->checked, reading->request->recipe.robot, waypoints[i].at,
                       reading->reader->arena))
            return fail_memory(reading->reader);
    return true;
}

/* One without an id is named by its place in the request. */
static bool read_avoid(reader *reader, const json_t *list, const scene *scene, obstacle_array *avoid) {
    if (!read_obstacles(reader, list, MOST_AVOIDED, avoid))
        return false;
    for (size_t i = 0; i < avoid->count; i++) {
        char id[32];
        if (!obstacle_check_dimension(&avoid->items[i], scene->dimension, reader->err))
            return fail_within(reader->err, "/%zu", i);
        if (!avoid->items[i].id && !(avoid->items[i].id = arena_string(
                                         reader->arena, id, (size_t)snprintf(id, sizeof id, "avoid/%zu", i))))
            return fail_memory(reader);
    }
    return true;
}

static bool read_timing(reader *reader, json_t *object, request *request) {
    static const char *const fields[] = {"dt", NULL};
    request->interval = 0.1;
    if (!read_object(reader, object, fields) ||
        !read_number_field(reader, object, "dt", (range){1e-4, 3600}, &request->interval))
        return fail_within(reader->err, "/trajectory");
    return trajectory_check_limits(request->recipe.robot, reader->err) ||
           fail_within(reader->err, "%s", request->robot_name[0] ? "/robot" : "/robot/limits");
}

static bool read_fleet_fields(const reading *reading, const json_t *body) {
    reader *reader = reading->reader;
    request *request = reading->request;
    json_t *via = json_field(body, "via"), *avoid = json_field(body, "avoid"),
           *timing = json_field(body, "trajectory");
    return read_number_field(reader, body, "snap", DISTANCE, &request->snap) &&
           (!via || ((read_list(reader, via, MOST_VIAS) || fail_within(reader->err, "/via")) &&
                     read_ends(reading, body, "via", false, &request->via, &request->via_count))) &&
           (!avoid || read_avoid(reader, avoid, reading->scene, &request->avoid) ||
            fail_within(reader->err, "/avoid")) &&
           (!timing || read_timing(reader, timing, request));
}

static bool read_body(const reading *reading, json_t *body, robot_finder robots) {
    static bool (*const read_own_fields[])(const struct reading *,
                                           const json_t *) = {[REQUEST_PATH] = read_path,
                                                              [REQUEST_PATHS] = read_batch,
                                                              [REQUEST_MATRIX] = read_matrix,
                                                              [REQUEST_CHECK] = read_check,
                                                              [REQUEST_ROADMAP] = NULL};
    reader *reader = reading->reader;
    request *request = reading->request;
    return read_object(reader, body, fields_of[request->kind]) && read_required(reader, body, "robot") &&
           (read_request_robot(reader, json_field(body, "robot"), robots, request) ||
            fail_within(reader->err, "/robot")) &&
           read_settings(reading, body) && read_fleet_fields(reading, body) &&
           (!read_own_fields[request->kind] || read_own_fields[request->kind](reading, body));
}

bool request_read(reader *reader, request_kind kind, span body, const scene *scene, robot_finder robots,
                  request *result) {
    *result = (request){.kind = kind, .robot_name = "", .simplify = true, .timeout_ms = DEFAULT_TIMEOUT_MS};
    json_t *value = json_parse(reader, body, MOST_BODY_BYTES);
    bool read = value && read_body(&(reading){reader, scene, result}, value, robots);
    json_decref(value);
    return read;
}
