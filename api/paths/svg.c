/* A drawing of the scene, the path, the robot along it, and its cable if it has one. */
#include "api/paths/path_format.h"
#include "api/paths/sheet.h"

#include <stdio.h>

/* A robot of many triangles is drawn fewer times. */
enum { MOST_FOOTPRINTS = 200, MOST_DRAWN_CORNERS = 200000 };

static const char *colour_of(const robot *robot, size_t member) {
    static const char *const colours[] = {"#2a7de1", "#d9822b", "#8f4fc9", "#159a8c", "#c2417f", "#7a8b1f"};
    return colours[robot->kind == ROBOT_TEAM ? member % COUNT_OF(colours) : 0];
}

static void draw_planar(const sheet *sheet, const robot *robot, pose at) {
    vec2 facing = vec_heading(at.heading);
    for (size_t i = 0; i < robot->body.outline.count; i++)
        draw_point(sheet, i == 0 ? "M" : "L",
                   vec_add(at.at, vec_turn(robot->body.outline.points[i], facing)));
    if (body_is_round(&robot->body))
        draw_circle(sheet, at.at, robot->radius * sheet->scale);
    text_add(sheet->out, "Z");
    if (robot_has_heading(robot))
        draw_line(
            sheet,
            (chain){(vec2[]){at.at, vec_step(at.at, facing, 0.8 * greater(robot->radius, robot->reach))}, 2},
            false);
}

static void draw_linkage(const sheet *sheet, const robot *robot, const double *joints) {
    for (size_t i = 0; i < robot->width; i += 2)
        draw_point(sheet, i == 0 ? "M" : "L", (vec2){joints[i], joints[i + 1]});
    text_add(sheet->out, robot->linkage.closed ? "Z" : "");
    for (size_t i = 0; i < robot->width; i += 2)
        draw_circle(sheet, (vec2){joints[i], joints[i + 1]}, 2);
}

static void draw_robot(const sheet *sheet, const robot *robot, const double *configuration) {
    for (size_t i = 0; i < robot_member_count(robot); i++) {
        const struct robot *member = robot_member(robot, i);
        const double *own = configuration + i * member->width;
        text_format(sheet->out, "<path fill=\"%s\" stroke=\"%s\" d=\"",
                    robot->kind == ROBOT_LINKAGE ? "none" : colour_of(robot, i), colour_of(robot, i));
        if (member->kind == ROBOT_PLANAR)
            draw_planar(sheet, member, pose_of(own));
        else if (member->kind == ROBOT_SPATIAL)
            draw_solid(sheet, &member->solid, pose3_of(own));
        else
            draw_linkage(sheet, robot, own);
        text_add(sheet->out, "\"/>\n");
    }
}

/* The travel between two drawings of the robot: a little more than its own size. */
static double spacing_of(const robot *robot, double whole) {
    double size = robot->reach, corners = 1;
    for (size_t i = 0; i < robot_member_count(robot); i++) {
        size = greater(size, robot_member(robot, i)->radius);
        corners += 3 * (double)robot_member(robot, i)->solid.facet_count +
                   (double)robot_member(robot, i)->solid.point_count;
    }
    if (robot->kind == ROBOT_LINKAGE)
        return whole / 12;
    return size == 0 ? 0 : greater(2.2 * size, whole / lesser(MOST_FOOTPRINTS, MOST_DRAWN_CORNERS / corners));
}

/* At both ends, and evenly between them. */
static void draw_footprints(const sheet *sheet, const robot *robot, const path *path) {
    weights motion = {1, greater(robot->radius, robot->reach)};
    double spacing = spacing_of(robot, path_measure_of(path, robot, motion).cost), due = 0,
           between[MOST_WIDTH];
    text_add(sheet->out, "<g fill-opacity=\"0.12\" stroke-opacity=\"0.6\">\n");
    for (size_t i = 1; spacing > 0 && i < path->count; i++) {
        const double *from = path_at(path, robot, i - 1), *to = path_at(path, robot, i);
        path_measure step = {0};
        steps_of(robot)->measure(robot, from, to, &step);
        double cost = step.length + motion.rotation * step.rotation;
        while (due < cost) {
            steps_of(robot)->blend(robot, from, to, due / cost, between);
            draw_robot(sheet, robot, between);
            due += spacing;
        }
        due -= cost;
    }
    draw_robot(sheet, robot, path_at(path, robot, path->count - 1));
    text_add(sheet->out, "</g>\n");
}

typedef struct {
    const sheet *sheet;
    size_t count;
    vec2 first, last;
} pen;

static void draw_to(void *context, vec3 point) {
    pen *pen = context;
    pen->last = (vec2){point.x, point.y};
    pen->first = pen->count == 0 ? pen->last : pen->first;
    draw_point(pen->sheet, pen->count++ == 0 ? "M" : "L", pen->last);
}

/* Of a chain, only its first joint's way. */
static void draw_path(const sheet *sheet, const robot *robot, const path *path) {
    for (size_t i = 0; i < robot_member_count(robot); i++) {
        const char *colour = robot->kind == ROBOT_TEAM ? colour_of(robot, i) : "#1558b0";
        pen pen = {sheet};
        text_format(sheet->out, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\" d=\"", colour);
        trace_visit(path, robot, i, draw_to, &pen);
        text_add(sheet->out, "\"/>\n<path fill=\"#1a9850\" d=\"");
        draw_circle(sheet, pen.first, 4);
        text_format(sheet->out, "\"><title>start</title></path>\n<path fill=\"%s\" d=\"", colour);
        draw_circle(sheet, pen.last, 4);
        text_add(sheet->out, "\"><title>goal</title></path>\n");
    }
}

static void draw_cable(const sheet *sheet, chain cable) {
    text_add(sheet->out,
             "<path fill=\"none\" stroke=\"#d9822b\" stroke-width=\"2\" stroke-dasharray=\"7 4\" d=\"");
    draw_line(sheet, cable, false);
    text_add(sheet->out, "\"><title>cable</title></path>\n<path fill=\"#d9822b\" d=\"");
    draw_circle(sheet, cable.points[0], 6);
    text_add(sheet->out, "\"><title>base</title></path>\n");
}

static void write_drawing(text *out, const found_path *found) {
    const query *query = found->query;
    char title[128];
    snprintf(title, sizeof title, "%s: %.2f m", found->scene_name, found->plan->measure.length);
    sheet sheet = sheet_open(out, query->scene, query->overlay, title);
    draw_footprints(&sheet, query->recipe.robot, &found->plan->path);
    draw_path(&sheet, query->recipe.robot, &found->plan->path);
    if (found->plan->cable.count > 0)
        draw_cable(&sheet, found->plan->cable);
    sheet_close(&sheet);
}

const path_format svg_path = {"svg", "image/svg+xml", (const char *const[]){"format", NULL},
                              .write = write_drawing};
