/* A drawing of the scene, the path and the robot along it. Coordinates are scaled to a sheet of 1,000
 * units, because viewers work in single precision and would blur a site in UTM. */
#include "api/paths/path_format.h"

enum { SHEET = 1000, MARGIN = 10, MOST_FOOTPRINTS = 200 };

typedef struct {
    text *out;
    box2 extent;
    double scale;
} sheet;

static void draw_number(const sheet *sheet, const char *before, double units) {
    text_add(sheet->out, before);
    text_number(sheet->out, round(units * 1000) / 1000);
}

static void draw_point(const sheet *sheet, const char *command, vec2 at) {
    draw_number(sheet, command, MARGIN + (at.x - sheet->extent.min.x) * sheet->scale);
    draw_number(sheet, " ", MARGIN + (sheet->extent.max.y - at.y) * sheet->scale);
}

static void draw_line(const sheet *sheet, chain line, bool closed) {
    for (size_t i = 0; i < line.count; i++)
        draw_point(sheet, i == 0 ? "M" : "L", line.points[i]);
    text_add(sheet->out, closed ? "Z" : "");
}

/* Users' text stays text. XML has no way to write control characters, or U+FFFE and U+FFFF. */
static void draw_text(text *out, const char *string) {
    for (span rest = span_of(string); rest.size > 0;) {
        size_t length = utf8_length(rest);
        if (length == 0 || (uint8_t)rest.bytes[0] < ' ' ||
            (length == 3 && span_starts(rest, "\xef\xbf") && (uint8_t)rest.bytes[2] >= 0xbe))
            text_add(out, "&#xfffd;");
        else if (strchr("<>&\"'", rest.bytes[0]))
            text_format(out, "&#%d;", rest.bytes[0]);
        else
            text_append(out, rest.bytes, length);
        rest = span_after(rest, length ? length : 1);
    }
}

/* A stroke with round ends and joins is all that lies within half its width of its line. */
static void draw_obstacle(const sheet *sheet, const obstacle *obstacle) {
    text_add(sheet->out, "<path d=\"");
    for (size_t i = 0; i < obstacle->line_count; i++)
        draw_line(sheet, obstacle->lines[i], obstacle->kind != OBSTACLE_WALL);
    draw_number(sheet, "\" stroke-width=\"", 2 * obstacle->radius * sheet->scale);
    text_add(sheet->out, obstacle->kind == OBSTACLE_WALL ? "\" fill=\"none\">" : "\">");
    if (obstacle->id) {
        text_add(sheet->out, "<title>");
        draw_text(sheet->out, obstacle->id);
        text_add(sheet->out, "</title>");
    }
    text_add(sheet->out, "</path>\n");
}

static void draw_obstacles(const sheet *sheet, const obstacle *obstacles, size_t count, const char *colour) {
    text_format(sheet->out, "<g fill=\"%s\" stroke=\"%s\" fill-rule=\"evenodd\">\n", colour, colour);
    for (size_t i = 0; i < count; i++)
        draw_obstacle(sheet, &obstacles[i]);
    text_add(sheet->out, "</g>\n");
}

static void draw_circle(const sheet *sheet, vec2 center, double units) {
    draw_point(sheet, "M", center);
    text_format(sheet->out, "m%.6g 0a%.6g %.6g 0 0 0 %.6g 0a%.6g %.6g 0 0 0 %.6g 0", units, units, units,
                -2 * units, units, units, 2 * units);
}

static void draw_robot(const sheet *sheet, const robot *robot, pose at) {
    vec2 facing = vec_heading(at.heading);
    text_add(sheet->out, "<path d=\"");
    for (size_t i = 0; i < robot->body.outline.count; i++)
        draw_point(sheet, i == 0 ? "M" : "L",
                   vec_add(at.at, vec_turn(robot->body.outline.points[i], facing)));
    if (body_is_round(&robot->body))
        draw_circle(sheet, at.at, robot->radius * sheet->scale);
    text_add(sheet->out, "Z");
    if (robot_has_heading(robot))
        draw_line(
            sheet,
            (chain){(vec2[]){at.at, vec_step(at.at, facing, 0.8 * greater(robot->radius, robot->body.reach))},
                    2},
            false);
    text_add(sheet->out, "\"/>\n");
}

/* At both ends, and evenly between them, a little more than the robot's own size apart. */
static void draw_footprints(const sheet *sheet, const robot *robot, const path *path) {
    double size = greater(robot->radius, robot->body.reach);
    weights motion = {1, size};
    double spacing =
               greater(2.2 * size, path_measure_of(path->items, path->count, motion).cost / MOST_FOOTPRINTS),
           due = 0;
    text_add(sheet->out,
             "<g fill=\"#2a7de1\" fill-opacity=\"0.12\" stroke=\"#2a7de1\" stroke-opacity=\"0.6\">\n");
    for (size_t i = 1; size > 0 && i < path->count; i++) {
        pose from = path->items[i - 1], to = path->items[i];
        double cost = step_cost(motion, from, to), turn = angle_wrap(to.heading - from.heading);
        while (due < cost) {
            draw_robot(sheet, robot,
                       (pose){vec_lerp(from.at, to.at, due / cost), from.heading + turn * due / cost});
            due += spacing;
        }
        due -= cost;
    }
    draw_robot(sheet, robot, path->items[path->count - 1]);
    text_add(sheet->out, "</g>\n");
}

static void draw_path(const sheet *sheet, const path *path) {
    text_add(sheet->out, "<path fill=\"none\" stroke=\"#1558b0\" stroke-width=\"2\" d=\"");
    for (size_t i = 0; i < path->count; i++)
        draw_point(sheet, i == 0 ? "M" : "L", path->items[i].at);
    text_add(sheet->out, "\"/>\n<path fill=\"#1a9850\" d=\"");
    draw_circle(sheet, path->items[0].at, 4);
    text_add(sheet->out, "\"><title>start</title></path>\n<path fill=\"#1558b0\" d=\"");
    draw_circle(sheet, path->items[path->count - 1].at, 4);
    text_add(sheet->out, "\"><title>goal</title></path>\n");
}

static void write_drawing(text *out, const found_path *found) {
    const query *query = found->query;
    const layout *layout = &query->scene->layout;
    vec2 size = box_size(query->scene->extent);
    sheet sheet = {out, query->scene->extent, (SHEET - 2 * MARGIN) / greater(size.x, size.y)};
    draw_number(&sheet, "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 ",
                size.x * sheet.scale + 2 * MARGIN);
    draw_number(&sheet, " ", size.y * sheet.scale + 2 * MARGIN);
    text_add(out, "\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>");
    draw_text(out, found->scene_name);
    text_format(out, ": %.2f m</title>\n<path fill=\"#fafafa\" stroke=\"#47505a\" stroke-width=\"2\" d=\"",
                found->plan->measure.length);
    draw_line(&sheet, layout->boundary, true);
    text_add(out, "\"/>\n");
    draw_obstacles(&sheet, layout->obstacles.items, layout->obstacles.count, "#6b7682");
    if (query->overlay)
        draw_obstacles(&sheet, query->overlay->obstacles, query->overlay->count, "#e0533d");
    draw_footprints(&sheet, query->recipe.robot, &found->plan->path);
    draw_path(&sheet, &found->plan->path);
    text_add(out, "</svg>");
}

const path_format svg_path = {"svg", "image/svg+xml", (const char *const[]){"format", NULL},
                              .write = write_drawing};
