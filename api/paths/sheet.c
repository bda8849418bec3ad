#include "api/paths/sheet.h"

#include "api/encoding.h"

enum { SHEET = 1000, MARGIN = 10, MOST_HULL_CORNERS = 512 };

static void draw_number(const sheet *sheet, const char *before, double units) {
    text_add(sheet->out, before);
    text_number(sheet->out, round(units * 1000) / 1000);
}

void draw_point(const sheet *sheet, const char *command, vec2 at) {
    draw_number(sheet, command, MARGIN + (at.x - sheet->extent.min.x) * sheet->scale);
    draw_number(sheet, " ", MARGIN + (sheet->extent.max.y - at.y) * sheet->scale);
}

void draw_line(const sheet *sheet, chain line, bool closed) {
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

static vec2 shadow_of(vec3 point, pose3 at) {
    basis facing = quaternion_basis(at.facing);
    point = vec3_add(at.at, basis_out_of(&facing, point));
    return (vec2){point.x, point.y};
}

/* By gift wrapping. */
static void draw_hull(const sheet *sheet, const vec3 *points, size_t count, pose3 at) {
    vec2 first = shadow_of(points[0], at);
    for (size_t i = 1; i < count; i++) {
        vec2 p = shadow_of(points[i], at);
        first = p.x < first.x || (p.x == first.x && p.y < first.y) ? p : first;
    }
    vec2 from = first;
    for (size_t corners = 0; corners == 0 || (corners < MOST_HULL_CORNERS && !vec_equal(from, first));
         corners++) {
        draw_point(sheet, corners ? "L" : "M", from);
        vec2 next = from;
        for (size_t i = 0; i < count; i++) {
            vec2 p = shadow_of(points[i], at);
            double side = vec_side(from, next, p);
            next = side < 0 || (side == 0 && vec_distance(from, p) > vec_distance(from, next)) ? p : next;
        }
        from = next;
    }
    text_add(sheet->out, "Z");
}

/* Triangles all run one way round, so that they fill where they overlap. */
void draw_solid(const sheet *sheet, const solid *solid, pose3 at) {
    const vec3 *points = solid->points;
    if (solid->kind == SOLID_SPHERE)
        draw_circle(sheet, shadow_of(points[0], at), solid->radius * sheet->scale);
    else if (solid->kind == SOLID_BOX)
        draw_hull(sheet,
                  (vec3[]){points[0], {points[1].x, points[0].y}, points[1], {points[0].x, points[1].y}}, 4,
                  at);
    else if (solid->kind == SOLID_CONVEX)
        draw_hull(sheet, points, solid->point_count, at);
    for (size_t i = 0; i < solid->facet_count; i++) {
        const uint32_t *corner = solid->facets[i].corner;
        draw_hull(sheet, (vec3[]){points[corner[0]], points[corner[1]], points[corner[2]]}, 3, at);
    }
}

/* A stroke with round ends and joins is all that lies within half its width of its line. */
static void draw_obstacle(const sheet *sheet, const obstacle *obstacle) {
    text_add(sheet->out, "<path d=\"");
    for (size_t i = 0; i < obstacle->line_count; i++)
        draw_line(sheet, obstacle->lines[i], obstacle->kind != OBSTACLE_WALL);
    if (obstacle->solid)
        draw_solid(sheet, obstacle->solid, (pose3){.facing = UNTURNED});
    draw_number(sheet, "\" stroke-width=\"", obstacle->solid ? 0.5 : 2 * obstacle->radius * sheet->scale);
    text_add(sheet->out, obstacle->solid                   ? "\" fill-rule=\"nonzero\" fill-opacity=\"0.25\">"
                         : obstacle->kind == OBSTACLE_WALL ? "\" fill=\"none\">"
                                                           : "\">");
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

void draw_circle(const sheet *sheet, vec2 center, double units) {
    draw_point(sheet, "M", center);
    text_format(sheet->out, "m%.6g 0a%.6g %.6g 0 0 0 %.6g 0a%.6g %.6g 0 0 0 %.6g 0", units, units, units,
                -2 * units, units, units, 2 * units);
}

sheet sheet_open(text *out, const scene *scene, const overlay *overlay, const char *title) {
    box2 box = scene->extent;
    vec2 size = box_size(box);
    sheet made = {out, box, (SHEET - 2 * MARGIN) / greater(greater(size.x, size.y), scene->diagonal / 100)};
    draw_number(&made, "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 ",
                size.x * made.scale + 2 * MARGIN);
    draw_number(&made, " ", size.y * made.scale + 2 * MARGIN);
    text_add(out, "\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>");
    draw_text(out, title);
    text_add(out, "</title>\n<path fill=\"#fafafa\" stroke=\"#47505a\" stroke-width=\"2\" d=\"");
    chain frame = {(vec2[]){box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}}, 4};
    draw_line(&made, scene->dimension == 2 ? scene->layout.boundary : frame, true);
    text_add(out, "\"/>\n");
    draw_obstacles(&made, scene->layout.obstacles.items, scene->layout.obstacles.count, "#6b7682");
    if (overlay)
        draw_obstacles(&made, overlay->obstacles, overlay->count, "#e0533d");
    return made;
}

void sheet_close(const sheet *sheet) {
    text_add(sheet->out, "</svg>");
}
