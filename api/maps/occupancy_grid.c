/* nav_msgs/OccupancyGrid as JSON: bare, as rosbridge publishes it, or as the reply of a map service. */
#include "api/maps/formats.h"
#include "api/maps/occupancy.h"

enum { MOST_FREE = 25 };

/* The message, and the pointer to it. */
static const json_t *unwrap(const json_t *document, const char **pointer) {
    const struct {
        const json_t *message;
        const char *pointer;
    } places[] = {{document, ""},
                  {json_field(document, "msg"), "/msg"},
                  {json_field(document, "map"), "/map"},
                  {json_field(json_field(document, "values"), "map"), "/values/map"}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        *pointer = places[i].pointer;
        if (json_field(places[i].message, "info"))
            return places[i].message;
    }
    return NULL;
}

static bool recognises(const map_file *file) {
    const char *pointer;
    return unwrap(file->json, &pointer) != NULL;
}

static bool read_needed(reader *reader, const json_t *object, const char *key, range range, double *number) {
    return read_required(reader, object, key) && read_number_field(reader, object, key, range, number);
}

/* A quaternion of zeros, as in a message that was never filled in, is no turn. */
static bool read_yaw(reader *reader, const json_t *orientation, double *yaw) {
    double q[4] = {0};
    for (size_t i = 0; i < 4; i++)
        if (!read_number_field(reader, orientation, (char[]){"xyzw"[i], '\0'}, COORDINATE, &q[i]))
            return false;
    *yaw = 2 * atan2(q[2], q[3]);
    return hypot(q[0], q[1]) <= 1e-6 * hypot(q[2], q[3]) ||
           fail(reader->err, ERROR_INVALID, "the grid is tilted: it may be turned about z only");
}

static bool read_origin(reader *reader, const json_t *origin, pose *result) {
    const json_t *position = json_field(origin, "position");
    return ((read_needed(reader, position, "x", COORDINATE, &result->at.x) &&
             read_needed(reader, position, "y", COORDINATE, &result->at.y)) ||
            fail_within(reader->err, "/position")) &&
           (read_yaw(reader, json_field(origin, "orientation"), &result->heading) ||
            fail_within(reader->err, "/orientation"));
}

/* The message holds the resolution in single precision, so 0.05 arrives as 0.05000000074505806. */
static double as_meant(double resolution) {
    double tidy = round(resolution * 1e6) / 1e6;
    return (double)(float)tidy == resolution ? tidy : resolution;
}

static bool read_info(reader *reader, const json_t *info, occupancy *grid) {
    double width, height;
    const range size = {0, 1e15};
    if (!read_needed(reader, info, "width", size, &width) ||
        !read_needed(reader, info, "height", size, &height) ||
        !occupancy_check_size(width, height, reader->err) ||
        !read_needed(reader, info, "resolution", POSITIVE, &grid->resolution))
        return false;
    grid->width = (size_t)width;
    grid->height = (size_t)height;
    grid->resolution = as_meant(grid->resolution);
    return read_origin(reader, json_field(info, "origin"), &grid->origin) ||
           fail_within(reader->err, "/origin");
}

static bool read_cells(reader *reader, const json_t *data, occupancy *grid, arena *scratch) {
    size_t count = grid->width * grid->height;
    if (json_array_size(data) != count)
        return fail(reader->err, ERROR_INVALID, "this must be a list of %zu by %zu numbers, and it has %zu",
                    grid->width, grid->height, json_array_size(data));
    grid->cells = arena_new(scratch, uint8_t, count);
    if (!grid->cells)
        return fail_memory(reader);
    for (size_t i = 0; i < count; i++) {
        double value;
        if (!read_number(reader, json_array_get(data, i), (range){-1, 255, .whole = true}, &value))
            return fail_within(reader->err, "/%zu", i);
        grid->cells[i] = value < 0 || value == 255 ? CELL_UNKNOWN
                         : value <= MOST_FREE      ? CELL_FREE
                                                   : CELL_OCCUPIED; /* 255 is -1 as a byte */
    }
    return true;
}

static bool read_map(reader *reader, const map_file *file, map_reading *map) {
    const char *pointer;
    const json_t *message = unwrap(file->json, &pointer);
    if (!message)
        return fail(reader->err, ERROR_INVALID,
                    "an occupancy grid must have \"info\" and \"data\", bare or under \"msg\"");

    occupancy grid = {0};
    return (read_info(reader, json_field(message, "info"), &grid) ||
            fail_within(reader->err, "%s/info", pointer)) &&
           (read_cells(reader, json_field(message, "data"), &grid, file->scratch) ||
            fail_within(reader->err, "%s/data", pointer)) &&
           occupancy_to_layout(reader, &grid, file->options, map);
}

const map_format occupancy_grid_format = {"occupancy_grid", occupancy_options, true, recognises, read_map};
