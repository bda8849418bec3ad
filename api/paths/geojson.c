/* A LineString feature; for a team or a chain a MultiLineString, with a line for each member or joint. Its
 * properties are the usual reply, headings included. */
#include "api/paths/path_format.h"

typedef struct {
    text *out;
    unsigned dimension;
    size_t count;
    vec3 last;
} line_writer;

static void write_position(void *context, vec3 point) {
    line_writer *line = context;
    write_numbers(line->out, (double[]){point.x, point.y, point.z}, line->dimension);
    line->last = point;
    line->count++;
}

static void write_line(text *out, const found_path *found, size_t index) {
    const robot *robot = found->query->recipe.robot;
    line_writer line = {out, robot_dimension(robot)};
    write_open(out, '[');
    trace_visit(&found->plan->path, robot, index, write_position, &line);
    if (line.count == 1) /* a LineString needs two */
        write_position(&line, line.last);
    write_close(out, ']');
}

static void write_feature(text *out, const found_path *found) {
    const robot *robot = found->query->recipe.robot;
    bool several = robot->kind == ROBOT_TEAM || robot->kind == ROBOT_LINKAGE;
    write_open(out, '{');
    write_string_field(out, "type", "Feature");
    write_open_field(out, "geometry", '{');
    write_string_field(out, "type", several ? "MultiLineString" : "LineString");
    write_key(out, "coordinates");
    text_add(out, several ? "[" : "");
    for (size_t i = 0; i < trace_count(robot); i++)
        write_line(out, found, i);
    text_add(out, several ? "]}" : "}");
    write_key(out, "properties");
    write_json(out, found->reply);
    write_close(out, '}');
}

const path_format geojson_path = {"geojson", "application/geo+json", (const char *const[]){"format", NULL},
                                  .write = write_feature};
