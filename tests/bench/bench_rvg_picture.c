/* Draws how resolution and weights change a path of the rvg planner.
 *
 *   bench_rvg_picture > docs/images/rvg.svg */
#include "api/scene_json.h"
#include "tests/bench/harness.h"

#include <stdio.h>

enum { PIXELS_A_METRE = 18, WIDTH = 24, HEIGHT = 13, MARGIN = 14, CAPTION = 44 };
enum {
    PANEL_WIDTH = WIDTH * PIXELS_A_METRE + MARGIN,
    PANEL_HEIGHT = HEIGHT * PIXELS_A_METRE + CAPTION + MARGIN
};

/* A wall with three ways through: a bent slot, a door that the robot must turn for, and a wide gate. */
#define SCENE                                                                  \
    "{\"boundary\": [[0,0], [24,0], [24,13], [0,13]], \"obstacles\": ["        \
    "{\"polygon\": [[10.5,0], [13.5,0], [13.5,1], [12,1.5], [10.5,1]]},"       \
    "{\"polygon\": [[10.5,2.5], [12,3], [13.5,2.5], [13.5,4.6], [10.5,4.6]]}," \
    "{\"polygon\": [[10.5,6.8], [13.5,6.8], [13.5,9.6], [10.5,9.6]]}]}"
#define ROBOT "{\"footprint\": [[-1.3,-0.4], [1,-0.4], [1.3,0], [1,0.4], [-1.3,0.4]], \"drive\": \"%s\"}"

typedef struct {
    int resolution;
    double rotation;
    const char *drive;
} panel;

static const panel panels[] = {
    {12, 0.1, "omni"}, {72, 0.1, "omni"}, {72, 10, "omni"}, {72, 0.1, "differential"}};

static void draw_ring(chain ring, pose at, const char *style) {
    printf("<polygon class=\"%s\" points=\"", style);
    for (size_t i = 0; i < ring.count; i++) {
        vec2 p = vec_add(at.at, vec_turn(ring.points[i], vec_heading(at.heading)));
        printf("%.2f,%.2f ", p.x, p.y);
    }
    printf("\"/>\n");
}

/* Footprints stand about a metre of travel, or of swing, apart. */
static void draw_path(const body *body, path way) {
    double due = 0;
    for (size_t i = 1; i < way.count; i++) {
        pose from = way.items[i - 1], to = way.items[i];
        double span = step_cost((weights){1, body->reach}, from, to),
               turn = angle_wrap(to.heading - from.heading);
        while (due < span) {
            draw_ring(body->outline,
                      (pose){vec_lerp(from.at, to.at, due / span), from.heading + turn * due / span},
                      "trace");
            due += 1.1;
        }
        due -= span;
    }
    draw_ring(body->outline, way.items[0], "end");
    draw_ring(body->outline, way.items[way.count - 1], "end");
    printf("<polyline class=\"path\" points=\"");
    for (size_t i = 0; i < way.count; i++)
        printf("%.2f,%.2f ", way.items[i].at.x, way.items[i].at.y);
    printf("\"/>\n");
}

static void draw_panel(bench *bench, const scene *scene, int index) {
    panel panel = panels[index];
    char robot[256], parameters[64];
    snprintf(robot, sizeof robot, ROBOT, panel.drive);
    snprintf(parameters, sizeof parameters, "{\"resolution\": %d}", panel.resolution);
    recipe recipe = bench_recipe(bench, "rvg", robot, parameters);
    roadmap roadmap;
    bench_build(bench, scene, &recipe, &roadmap);
    query query = bench_query(bench, scene, &recipe, &roadmap);
    query.weights.rotation = panel.rotation;
    plan plan =
        bench_plan(&query, (bench_trip){{{{2.5, 1.8}, M_PI / 2}, true}, {{{21.5, 1.8}, M_PI / 2}, true}});
    bench_require(bench, plan.status == PLAN_FOUND || fail(&bench->error, ERROR_INVALID, "no path to draw"));
    printf("<g transform=\"translate(%d %d)\">\n", MARGIN + index % 2 * PANEL_WIDTH,
           MARGIN + index / 2 * PANEL_HEIGHT);
    printf("<text y=\"14\" font-weight=\"bold\">%s, resolution %d, rotation weight %g</text>\n", panel.drive,
           panel.resolution, panel.rotation);
    printf("<text y=\"33\">%.1f m, %.2f rad</text>\n", plan.measure.length, plan.measure.rotation);
    printf("<g transform=\"translate(0 %d) scale(%d -%d)\">\n", PANEL_HEIGHT - MARGIN, PIXELS_A_METRE,
           PIXELS_A_METRE);
    draw_ring(scene->layout.boundary, (pose){0}, "floor");
    for (size_t i = 0; i < scene->layout.obstacles.count; i++)
        draw_ring(scene->layout.obstacles.items[i].lines[0], (pose){0}, "wall");
    draw_path(&recipe.robot->body, plan.path);
    printf("</g></g>\n");
}

int main(void) {
    bench bench = {0};
    bench_open(&bench);
    scene scene;
    bench_require(&bench, scene_from_document(&bench.reader, span_of(SCENE), &scene));
    printf("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" "
           "font-size=\"14\">\n",
           2 * PANEL_WIDTH + MARGIN, 2 * PANEL_HEIGHT + MARGIN);
    printf("<style>.floor{fill:#f6f4ef;stroke:#555;stroke-width:.08}.wall{fill:#555}"
           ".trace{fill:#2b6cb0;fill-opacity:.08;stroke:#2b6cb0;stroke-opacity:.5;stroke-width:.03}"
           ".end{fill:#2b6cb0;fill-opacity:.7}.path{fill:none;stroke:#c53030;stroke-width:.09}</style>\n"
           "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n");
    for (int i = 0; i < (int)COUNT_OF(panels); i++)
        draw_panel(&bench, &scene, i);
    printf("</svg>\n");
    bench_close(&bench);
    return 0;
}
