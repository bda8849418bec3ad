/* Draws how the cable's length changes a path of the tether planner.
 *
 *   bench_tether_picture tests/scenes/tether/yard.scene.json > docs/images/tether.svg */
#include "tests/bench/harness.h"

#include <stdio.h>

enum { WIDTH = 300, HEIGHT = 230, MARGIN = 10, CAPTION = 22, LEGEND = 22 };

#define ROBOT "{\"footprint\": [[5,0], [0,5], [-5,0], [0,-5]], \"drive\": \"translate\"}"

static const double lengths[] = {460, 430, 350};
static vec2 lay[] = {{20, 12}, {14, 110}, {26, 200}, {100, 218}, {146, 218}, {150, 155}};
static const vec2 goal = {218, 72};

static void draw(const char *shape, const char *style, chain line, vec2 offset) {
    printf("<%s class=\"%s\" points=\"", shape, style);
    for (size_t i = 0; i < line.count; i++)
        printf("%.1f,%.1f ", line.points[i].x + offset.x, line.points[i].y + offset.y);
    printf("\"/>\n");
}

static void draw_trip(const query *query, vec2 start, const plan *plan) {
    draw("polyline", "after", plan->cable, (vec2){0, 0});
    printf("<polyline class=\"path\" points=\"");
    for (size_t i = 0; i < plan->path.count; i++)
        printf("%.1f,%.1f ", plan->path.items[i].at.x, plan->path.items[i].at.y);
    printf("\"/>\n<circle class=\"base\" cx=\"%g\" cy=\"%g\" r=\"4\"/>\n", lay[0].x, lay[0].y);
    draw("polygon", "start", query->recipe.robot->footprint, start);
    draw("polygon", "goal", query->recipe.robot->footprint, goal);
}

static plan plan_to(bench *bench, const query *query, vec2 start, vec2 end) {
    plan plan = bench_plan(query, (bench_trip){{{start}}, {{end}}});
    bench_require(bench, plan.status == PLAN_FOUND || fail(&bench->error, ERROR_INVALID, "no path to draw"));
    return plan;
}

static void draw_panel(bench *bench, const scene *scene, int index) {
    char parameters[96];
    snprintf(parameters, sizeof parameters, "{\"base\": [%g, %g], \"length\": %g}", lay[0].x, lay[0].y,
             lengths[index]);
    recipe recipe = bench_recipe(bench, "tether", ROBOT, parameters);
    roadmap roadmap;
    bench_build(bench, scene, &recipe, &roadmap);
    query query = bench_query(bench, scene, &recipe, &roadmap);
    query.cable = (chain){lay, COUNT_OF(lay)};
    vec2 start = lay[COUNT_OF(lay) - 1];
    int left = MARGIN + index * (WIDTH + MARGIN);
    printf("<g transform=\"translate(%d %d) scale(1 -1)\">\n", left, MARGIN + CAPTION + HEIGHT);
    draw("polygon", "floor", scene->layout.boundary, (vec2){0, 0});
    for (size_t i = 0; i < scene->layout.obstacles.count; i++)
        draw("polygon", "wall", scene->layout.obstacles.items[i].lines[0], (vec2){0, 0});
    draw("polyline", "before", plan_to(bench, &query, start, start).cable, (vec2){0, 0});
    plan plan = plan_to(bench, &query, start, goal);
    draw_trip(&query, start, &plan);
    printf("</g>\n<text x=\"%d\" y=\"%d\" font-weight=\"bold\">%g m of cable: a path of %.0f m</text>\n",
           left, MARGIN + 13, lengths[index], plan.measure.length);
}

static void draw_legend(void) {
    static const char *const entries[][2] = {{"before", "the cable at the start"},
                                             {"after", "the cable at the goal"},
                                             {"path", "the path, from the hollow robot to the full one"}};
    int low = 2 * MARGIN + CAPTION + HEIGHT + 8;
    for (int i = 0; i < (int)COUNT_OF(entries); i++)
        printf("<path class=\"%s\" d=\"M%d %dh28\"/><text x=\"%d\" y=\"%d\">%s</text>\n", entries[i][0],
               MARGIN + 200 * i, low, MARGIN + 200 * i + 34, low + 4, entries[i][1]);
}

int main(int count, char **words) {
    bench bench = {0};
    bench_open(&bench);
    bench_require(&bench, count == 2 || fail(&bench.error, ERROR_INVALID, "give the yard's scene"));
    const scene *scene = bench_scene(&bench, words[1]);
    printf("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" "
           "font-size=\"13\">\n",
           (int)COUNT_OF(lengths) * (WIDTH + MARGIN) + MARGIN, HEIGHT + CAPTION + LEGEND + 2 * MARGIN);
    printf("<style>.floor{fill:#f6f4ef;stroke:#555}.wall{fill:#999}.base{fill:#d9822b}"
           ".before{fill:none;stroke:#333;stroke-width:1.2;stroke-dasharray:4 3}"
           ".after{fill:none;stroke:#d9822b;stroke-width:1.8;stroke-opacity:.85}"
           ".path{fill:none;stroke:#2b6cb0;stroke-width:2.2}"
           ".start{fill:white;stroke:#2b6cb0;stroke-width:1.2}.goal{fill:#2b6cb0}</style>\n"
           "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n");
    for (int i = 0; i < (int)COUNT_OF(lengths); i++)
        draw_panel(&bench, scene, i);
    draw_legend();
    printf("</svg>\n");
    bench_close(&bench);
    return 0;
}
