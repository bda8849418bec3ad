/* The tiling planner against rrt and rrt_connect, on the scenes of tests/scenes/chains.
 * Usage: bench_tiling FOLDER [PICTURE.svg] */
#include "api/configuration_json.h"
#include "api/scene_json.h"
#include "server/cli/files.h"
#include "tests/bench/harness.h"

#include <stdio.h>
#include <stdlib.h>

enum { SEEDS = 21, ROADMAPS = 3, MOST_SECONDS = 30, DRAWN = 9, PANEL = 300, MARGIN = 12 };

static const char *const names[] = {"tight", "coiled", "bricks", "bricks-closed", "gripper"};

typedef struct {
    scene scene;
    const char *robot;
    target start, goal;
} task;

static void read_task(bench *bench, const char *folder, const char *name, task *task) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s.json", folder, name);
    json_t *file = json_argument(&bench->reader, "task", path);
    layout layout;
    bench_require(bench, file && read_layout(&bench->reader, json_field(file, "scene"), &layout) &&
                             scene_make(&task->scene, layout, &bench->arena, &bench->error));
    char *text = json_dumps(json_field(file, "robot"), 0);
    bench_require(bench, text && (task->robot = arena_string(&bench->arena, text, strlen(text))));
    free(text);
    const robot *robot = bench_recipe(bench, "rrt", task->robot, "{}").robot;
    bench_require(
        bench,
        read_target(&bench->reader, json_field(file, "start"), &task->scene, robot, true, &task->start) &&
            read_target(&bench->reader, json_field(file, "goal"), &task->scene, robot, false, &task->goal));
    json_decref(file);
}

typedef struct {
    const char *label, *planner;
    double goal_bias; /* NaN for the preset */
    bool simplify;
    int found;
    double seconds, length;
} contender;

static void run(bench *bench, const task *task, query query, contender *contender) {
    query.simplify = contender->simplify;
    bench->budget.deadline = clock_now() + MOST_SECONDS * SECOND;
    double began = cpu_seconds();
    plan plan = bench_plan_between(&query, task->start, task->goal);
    contender->seconds += cpu_seconds() - began;
    contender->found += plan.status == PLAN_FOUND;
    contender->length += plan.measure.length;
    bench->budget.deadline = 0;
    bench->budget.state = BUDGET_OPEN;
}

static double build_roadmaps(bench *bench, const task *task, roadmap *roadmaps) {
    double seconds = 0;
    for (int i = 0; i < ROADMAPS; i++) {
        char parameters[32];
        snprintf(parameters, sizeof parameters, "{\"seed\": %d}", i + 1);
        recipe recipe = bench_recipe(bench, "tiling", task->robot, parameters);
        seconds += bench_build(bench, &task->scene, &recipe, &roadmaps[i]).cpu / ROADMAPS;
    }
    return seconds;
}

/* The planners take turns, so that the machine's noise falls on all alike. */
static void race(bench *bench, const char *name, const task *task, const roadmap *roadmaps) {
    contender all[] = {{"rrt", "rrt", NAN},
                       {"tiling", "tiling", NAN},
                       {"rrt_connect", "rrt_connect", NAN},
                       {"tiling, goal_bias 0", "tiling", 0},
                       {"tiling, simplified", "tiling", NAN, true}};
    for (unsigned seed = 1; seed <= SEEDS; seed++)
        for (contender *own = all; own < all + COUNT_OF(all); own++) {
            recipe recipe = bench_recipe(bench, own->planner, task->robot,
                                         isnan(own->goal_bias) ? "{}" : "{\"goal_bias\": 0}");
            query query = bench_query(bench, &task->scene, &recipe,
                                      recipe.planner->build ? &roadmaps[seed % ROADMAPS] : NULL);
            query.seed = seed;
            run(bench, task, query, own);
        }
    for (const contender *own = all; own < all + COUNT_OF(all); own++)
        printf("  %-20s %8.2f ms, %d of %d found, %.0f m\n", own->label, 1e3 * own->seconds / SEEDS,
               own->found, SEEDS, own->length / greater(own->found, 1));
    char what[64];
    snprintf(what, sizeof what, "%s, times faster than rrt", name);
    bool closed = bench_recipe(bench, "rrt", task->robot, "{}").robot->linkage.closed;
    bench_at_least(what, all[0].seconds / all[1].seconds, closed ? 50 : 10);
}

static void draw_ring(FILE *out, const vec2 *points, size_t count, bool closed, const char *style) {
    fprintf(out, "<%s %s points=\"", closed ? "polygon" : "polyline", style);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%.2f,%.2f ", points[i].x, points[i].y);
    fprintf(out, "\"/>\n");
}

/* The chain at even shares of the path's length, from blue to red. */
static void draw_path(FILE *out, const robot *robot, const plan *plan) {
    path_measure done = {0};
    for (size_t i = 0, drawn = 0; i < plan->path.count; i++) {
        const double *joints = path_at(&plan->path, robot, i);
        if (i > 0)
            linkage_steps.measure(robot, joints - robot->width, joints, &done);
        if (done.length * (DRAWN - 1) < (double)drawn * plan->measure.length)
            continue;
        char style[96];
        unsigned red = 30 + 190 * (unsigned)drawn++ / (DRAWN - 1);
        snprintf(style, sizeof style, "fill=\"none\" stroke=\"rgb(%u,70,%u)\" stroke-width=\"0.08\"", red,
                 250 - red);
        draw_ring(out, (const vec2 *)joints, robot->width / 2, robot->linkage.closed, style);
    }
}

static void draw_panel(FILE *out, bench *bench, size_t index, const task *task, const roadmap *roadmap) {
    recipe recipe = bench_recipe(bench, "tiling", task->robot, "{}");
    query query = bench_query(bench, &task->scene, &recipe, roadmap);
    plan plan = bench_plan_between(&query, task->start, task->goal);
    vec2 size = task->scene.extent.max;
    double scale = lesser(PANEL / size.x, 0.8 * PANEL / size.y);
    size_t x = MARGIN + index % 3 * (PANEL + MARGIN), y = 2 * MARGIN + index / 3 * (PANEL - 2 * MARGIN);
    fprintf(out, "<text x=\"%zu\" y=\"%zu\">%s</text>\n", x, y - 6, names[index]);
    fprintf(out, "<g transform=\"translate(%zu %.1f) scale(%.2f -%.2f)\">\n", x, (double)y + scale * size.y,
            scale, scale);
    const region *region = &task->scene.region;
    fprintf(out, "<path fill=\"#cbd0d6\" stroke=\"#7b838c\" stroke-width=\"0.03\" d=\"M0 0H%gV%gH0Z", size.x,
            size.y);
    for (size_t i = 0; i < region->edges.count; i++) {
        const region_edge *edge = &region->edges.items[i];
        bool opens = i == 0 || edge[-1].next != i;
        fprintf(out, "%c%g %g%s", opens ? 'M' : 'L', edge->a.x, edge->a.y, edge->next != i + 1 ? "Z" : "");
    }
    fprintf(out, "\"/>\n");
    for (const joint_region *goal = task->goal.regions; goal < task->goal.regions + task->goal.region_count;
         goal++)
        fprintf(out, "<circle cx=\"%g\" cy=\"%g\" r=\"%g\" fill=\"#b7e4c0\"/>\n", goal->center.x,
                goal->center.y, goal->radius);
    draw_path(out, recipe.robot, &plan);
    fprintf(out, "</g>\n");
}

int main(int count, char **words) {
    FILE *out = count == 3 ? fopen(words[2], "w") : NULL;
    if (count != 2 && !out) {
        fprintf(stderr, "usage: bench_tiling FOLDER [PICTURE.svg]\n");
        return EXIT_FAILURE;
    }
    if (out)
        fprintf(out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" "
                "font-size=\"13\" "
                "stroke-linejoin=\"round\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                3 * PANEL + 4 * MARGIN, 2 * PANEL - 4 * MARGIN);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        bench bench = {0};
        task task = {0};
        roadmap roadmaps[ROADMAPS];
        bench_open(&bench);
        read_task(&bench, words[1], names[i], &task);
        double seconds = build_roadmaps(&bench, &task, roadmaps);
        printf("%s: a roadmap takes %.2f s and %.1f MB\n", names[i], seconds, (double)roadmaps[0].size / 1e6);
        race(&bench, names[i], &task, roadmaps);
        if (out)
            draw_panel(out, &bench, i, &task, roadmaps);
        bench_close(&bench);
    }
    if (out)
        fprintf(out, "</svg>\n");
    return !out || fclose(out) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
