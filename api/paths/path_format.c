#include "api/paths/path_format.h"

const char *const path_options[] = {"format",       "frame_id",      "manufacturer",
                                    "serialNumber", "orderId",       "mapId",
                                    "headerId",     "orderUpdateId", NULL};

static const path_format json_path = {"json", JSON_TYPE, (const char *const[]){"format", NULL}};

static const path_format *const formats[] = {&json_path, &geojson_path, &svg_path, &ros_path, &vda5050_path};

bool path_format_choose(const options *options, const path_format **format, error *err) {
    const char *names[COUNT_OF(formats) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        names[i] = formats[i]->name;
    size_t index = 0;
    if (!option_choice(options, "format", names, &index, err))
        return false;
    *format = formats[index];
    return options_apply_to(options, (*format)->options, (*format)->name, err) &&
           (!(*format)->check || (*format)->check(options, err));
}

bool path_format_serves(const path_format *format, const robot *robot, error *err) {
    static const char *const kinds[] = {[ROBOT_PLANAR] = "a planar robot",
                                        [ROBOT_SPATIAL] = "a robot in 3D",
                                        [ROBOT_TEAM] = "a team",
                                        [ROBOT_LINKAGE] = "a chain"};
    return format->kinds == 0 || (format->kinds >> robot->kind & 1) ||
           fail(err, ERROR_INVALID, "the format %s cannot say the path of %s: use json, geojson or svg",
                format->name, kinds[robot->kind]);
}

size_t trace_count(const robot *robot) {
    return robot->kind == ROBOT_LINKAGE ? robot->width / 2 : robot_member_count(robot);
}

void trace_visit(const path *path, const robot *robot, size_t index, trace_visitor *visit, void *context) {
    const struct robot *member = robot_member(robot, index);
    size_t offset = index * (robot->kind == ROBOT_LINKAGE ? 2 : member->width);
    vec3 last = {NAN, NAN, NAN};
    for (size_t i = 0; i < path->count; i++) {
        const double *to = path_at(path, robot, i) + offset;
        glide arc = i > 0 && robot_is_car(member) ? step_glide(member, to - robot->width, to) : (glide){0};
        size_t chords = arc_chords(&arc);
        for (size_t chord = 1; chord < chords; chord++) {
            vec2 on = glide_at(&arc, (double)chord / (double)chords).at;
            visit(context, (vec3){on.x, on.y, 0});
        }
        vec3 next = {to[0], to[1], member->kind == ROBOT_SPATIAL ? to[2] : 0};
        if (vec3_distance(last, next) != 0)
            visit(context, last = next);
    }
}
