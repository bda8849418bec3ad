/* Draws the shortest, the safest and the balanced path of one trip.
 *
 *   bench_clearance_picture > docs/images/clearance.svg */
#include "api/scene_json.h"
#include "planners/clearance/map.h"
#include "planners/clearance/measure.h"
#include "tests/bench/peer.h"

#include <stdio.h>

enum { PIXELS_A_METRE = 15, WIDTH = 20, HEIGHT = 20, MARGIN = 14, CAPTION = 44, RIDGE_RUNS = 8 };
enum {
    PANEL_WIDTH = WIDTH * PIXELS_A_METRE + MARGIN,
    PANEL_HEIGHT = HEIGHT * PIXELS_A_METRE + CAPTION + MARGIN
};

/* A wall with three ways through: a slot that is near, a door, and a gate that is far. */
#define SCENE                                                           \
    "{\"boundary\": [[0,0], [20,0], [20,20], [0,20]], \"obstacles\": [" \
    "{\"polygon\": [[9,0], [11,0], [11,3.5], [9,3.5]]},"                \
    "{\"polygon\": [[9,4.3], [11,4.3], [11,8], [9,8]]},"                \
    "{\"polygon\": [[9,10.4], [11,10.4], [11,16.6], [9,16.6]]},"        \
    "{\"polygon\": [[14.2,3.4], [15.4,1.6], [16,4.2]]}]}"
#define RADIUS 0.25

static const struct {
    const char *planner, *title;
} panels[] = {{"visibility", "Shortest"}, {"voronoi", "Safest"}, {"clearance", "Balanced"}};

static void draw_points(const char *element, const char *style, chain line) {
    printf("<%s class=\"%s\" points=\"", element, style);
    for (size_t i = 0; i < line.count; i++)
        printf("%.2f,%.2f ", line.points[i].x, line.points[i].y);
    printf("\"/>\n");
}

static void draw_diagram(const clearance_map *map) {
    for (uint32_t cell = 0; cell < map->diagram.cell_count; cell++) {
        ridge ridge = ridge_of(&map->diagram, cell);
        size_t runs = ridge.kind == RIDGE_PARABOLA ? RIDGE_RUNS : 1;
        vec2 points[RIDGE_RUNS + 1];
        for (size_t i = 0; i <= runs; i++)
            points[i] = frame_to_metres(&map->frame, ridge_at(&ridge, (double)i / (double)runs).center);
        if (cell < map->diagram.cells[cell].twin)
            draw_points("polyline", "ridge", (chain){points, runs + 1});
    }
}

static void draw_panel(bench *bench, const scene *scene, int index) {
    recipe recipe =
        bench_recipe(bench, panels[index].planner, bench_text(bench, "{\"radius\": %g}", RADIUS), "{}");
    roadmap roadmap;
    bench_build(bench, scene, &recipe, &roadmap);
    query query = bench_query(bench, scene, &recipe, &roadmap);
    plan plan = bench_plan(&query, (bench_trip){{{{3, 2.5}}}, {{{17.2, 7}}}});
    chain line = {arena_new(&bench->arena, vec2, plan.path.count), plan.path.count};
    bench_require(bench, (plan.status == PLAN_FOUND && line.points) ||
                             fail(&bench->error, ERROR_INVALID, "no path to draw"));
    line.count = line.points ? line.count : 0;
    for (size_t i = 0; i < line.count; i++)
        line.points[i] = plan.path.items[i].at;
    double least = least_clearance(&query.terrain, RADIUS, line, &bench->budget);
    printf("<g transform=\"translate(%d %d)\">\n", MARGIN + index * PANEL_WIDTH, MARGIN);
    printf("<text y=\"14\" font-weight=\"bold\">%s: %s</text>\n", panels[index].title, panels[index].planner);
    printf("<text y=\"33\">%.1f m, clearance %.2f m, cost %s</text>\n", plan.measure.length, least,
           least < 1e-3
               ? "&#8734;"
               : bench_text(bench, "%.1f", clearance_cost(&query.terrain, RADIUS, line, &bench->budget)));
    printf("<g transform=\"translate(0 %d) scale(%d -%d)\">\n", PANEL_HEIGHT - MARGIN, PIXELS_A_METRE,
           PIXELS_A_METRE);
    draw_points("polygon", "floor", scene->layout.boundary);
    for (size_t i = 0; i < scene->layout.obstacles.count; i++)
        draw_points("polygon", "wall", scene->layout.obstacles.items[i].lines[0]);
    if (plan.has_clearance)
        draw_diagram(roadmap.map);
    draw_points("polyline", "body", line);
    draw_points("polyline", "path", line);
    printf("</g></g>\n");
}

int main(void) {
    bench bench = {0};
    bench_open(&bench);
    scene scene;
    bench_require(&bench, scene_from_document(&bench.reader, span_of(SCENE), &scene));
    printf("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" "
           "font-size=\"14\">\n",
           3 * PANEL_WIDTH + MARGIN, PANEL_HEIGHT + MARGIN);
    printf(
        "<style>.floor{fill:#f6f4ef;stroke:#555;stroke-width:.08}.wall{fill:#555}polyline{fill:none}"
        ".ridge{stroke:#2b6cb0;stroke-opacity:.45;stroke-width:.05}.path{stroke:#c53030;stroke-width:.1}"
        ".body{stroke:#c53030;stroke-opacity:.2;stroke-width:%g;stroke-linecap:round;stroke-linejoin:round}"
        "</style>\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
        2 * RADIUS);
    for (int i = 0; i < (int)COUNT_OF(panels); i++)
        draw_panel(&bench, &scene, i);
    printf("</svg>\n");
    bench_close(&bench);
    return 0;
}
