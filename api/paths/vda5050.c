/* A VDA 5050 2.1 order. The vehicle turns only on nodes, the short way round, and keeps its heading along
 * each edge; so it sweeps what was checked. A car's arcs are edges with a trajectory. */
#include "api/paths/path_format.h"
#include "base/hash.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

static const range counter = {0, UINT32_MAX, .whole = true};

static bool check_counters(const options *options, error *err) {
    double number;
    return option_number(options, "headerId", counter, &number, err) &&
           option_number(options, "orderUpdateId", counter, &number, err);
}

static void write_counter(text *out, const options *options, const char *key) {
    double number = 0;
    option_number(options, key, counter, &number, &(error){ERROR_NONE});
    write_number_field(out, key, number);
}

static void write_header(text *out, const found_path *found) {
    char stamp[32], order[32];
    time_t now = time(NULL);
    struct tm parts;
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%S.00Z", gmtime_r(&now, &parts));
    const path *path = &found->plan->path;
    snprintf(order, sizeof order, "cairn-%016" PRIx64,
             hash_bytes((uint64_t)now, path->items, path->count * sizeof(pose)));
    write_counter(out, found->options, "headerId");
    write_string_field(out, "timestamp", stamp);
    write_string_field(out, "version", "2.1.0");
    write_string_field(out, "manufacturer", option_text(found->options, "manufacturer", ""));
    write_string_field(out, "serialNumber", option_text(found->options, "serialNumber", ""));
    write_string_field(out, "orderId", option_text(found->options, "orderId", order));
    write_counter(out, found->options, "orderUpdateId");
}

/* The last waypoint of the node that starts at `first`. A turn of half a turn or more takes a further node
 * in the same place, or the vehicle would go the other way round. */
static size_t node_end(const path *path, size_t first, bool after_a_turn) {
    double turned =
        after_a_turn ? angle_wrap(path->items[first].heading - path->items[first - 1].heading) : 0;
    for (; first + 1 < path->count && vec_equal(path->items[first].at, path->items[first + 1].at); first++) {
        turned += angle_wrap(path->items[first + 1].heading - path->items[first].heading);
        if (fabs(turned) > M_PI - 1e-3)
            break;
    }
    return first;
}

static size_t next_node_end(const path *path, size_t end) {
    return end + 1 < path->count
               ? node_end(path, end + 1, vec_equal(path->items[end].at, path->items[end + 1].at))
               : path->count;
}

static void write_id(text *out, const char *key, char kind, size_t number) {
    char id[32];
    snprintf(id, sizeof id, "%c%zu", kind, number);
    write_string_field(out, key, id);
}

static void write_common_fields(text *out, size_t sequence) {
    write_number_field(out, "sequenceId", (double)sequence);
    write_flag_field(out, "released", true);
    write_key(out, "actions");
    write_json(out, span_of("[]"));
}

/* A footprint that never turns has a heading too: 0. */
static bool heading_matters(const found_path *found) {
    const robot *robot = found->query->recipe.robot;
    return robot_has_heading(robot) || robot->footprint.count > 0;
}

static void write_node(text *out, const found_path *found, pose at, size_t number) {
    write_open(out, '{');
    write_id(out, "nodeId", 'n', number);
    write_common_fields(out, 2 * number);
    write_open_field(out, "nodePosition", '{');
    write_number_field(out, "x", at.at.x);
    write_number_field(out, "y", at.at.y);
    if (heading_matters(found))
        write_number_field(out, "theta", at.heading);
    write_string_field(out, "mapId", option_text(found->options, "mapId", found->scene_name));
    write_close(out, '}');
    write_close(out, '}');
}

static void write_control_point(text *out, vec2 at, double weight) {
    write_open(out, '{');
    write_number_field(out, "x", at.x);
    write_number_field(out, "y", at.y);
    write_number_field(out, "weight", weight);
    write_close(out, '}');
}

/* A circular arc is a NURBS of degree 2, whose middle point is where its two tangents meet. */
static void write_arc(text *out, const glide *arc, vec2 to) {
    double weight = cos(arc->turn / 2);
    write_open_field(out, "trajectory", '{');
    write_number_field(out, "degree", 2);
    write_key(out, "knotVector");
    write_numbers(out, (double[]){0, 0, 0, 1, 1, 1}, 6);
    write_open_field(out, "controlPoints", '[');
    write_control_point(out, arc->from.at, 1);
    write_control_point(
        out, vec_step(arc->from.at, vec_turn(arc->travel, vec_heading(-arc->turn / 2)), 0.5 / weight),
        weight);
    write_control_point(out, to, 1);
    write_close(out, ']');
    write_close(out, '}');
}

static void write_edge(text *out, const found_path *found, pose from, pose to, size_t number) {
    const robot *robot = found->query->recipe.robot;
    glide step = glide_between(from, to, robot_is_car(robot));
    write_open(out, '{');
    write_id(out, "edgeId", 'e', number);
    write_common_fields(out, 2 * number + 1);
    write_id(out, "startNodeId", 'n', number);
    write_id(out, "endNodeId", 'n', number + 1);
    write_number_field(out, "length", glide_length(&step));
    if (robot->limits.speed > 0)
        write_number_field(out, "maxSpeed", robot->limits.speed);
    if (heading_matters(found))
        write_flag_field(out, "rotationAllowed", false);
    if (heading_matters(found) && !vec_equal(from.at, to.at)) {
        double aside = angle_wrap(from.heading - atan2(step.travel.y, step.travel.x));
        write_number_field(out, "orientation",
                           !robot_has_wheels(robot) ? aside
                           : fabs(aside) < M_PI / 2 ? 0
                                                    : M_PI);
        write_string_field(out, "orientationType", "TANGENTIAL");
    }
    if (step.curved)
        write_arc(out, &step, to.at);
    write_close(out, '}');
}

static void write_order(text *out, const found_path *found) {
    const path *path = &found->plan->path;
    write_open(out, '{');
    write_header(out, found);
    write_open_field(out, "nodes", '[');
    for (size_t end = node_end(path, 0, false), number = 0; end < path->count; end = next_node_end(path, end))
        write_node(out, found, path->items[end], number++);
    write_close(out, ']');
    write_open_field(out, "edges", '[');
    for (size_t end = node_end(path, 0, false), number = 0; end + 1 < path->count;
         end = next_node_end(path, end))
        write_edge(out, found, path->items[end], path->items[end + 1], number++);
    write_close(out, ']');
    write_close(out, '}');
}

const path_format vda5050_path = {"vda5050",
                                  JSON_TYPE,
                                  (const char *const[]){"format", "manufacturer", "serialNumber", "orderId",
                                                        "mapId", "headerId", "orderUpdateId", NULL},
                                  true,
                                  check_counters,
                                  write_order,
                                  1 << ROBOT_PLANAR};
