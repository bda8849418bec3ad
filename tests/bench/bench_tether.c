/* The tether planner on the yard, beside its targets.
 *
 *   bench_tether tests/scenes/tether */
#include "server/cli/files.h"
#include "tests/bench/harness.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#define DIAMOND "{\"footprint\": [[4,0], [0,4], [-4,0], [0,-4]], \"drive\": \"translate\"}"

enum { BUILDS = 15, PASSES = 300 };

/* The paper's milliseconds, from its table I, on a 2.8 GHz Core i7 and a scene of this size. */
static const struct setting {
    const char *cable, *robot_name, *robot;
    double length, build_ms, query_ms;
} settings[] = {{"short", "point", "{}", 346, 69, 41},
                {"long", "point", "{}", 458, 712, 56},
                {"short", "diamond", DIAMOND, 346, 312, 61},
                {"long", "diamond", DIAMOND, 458, 4463, 240}};

typedef struct {
    bench_trip trip; /* infinitely long where there is no path */
    chain lay;
} errand;

typedef ARRAY(errand) errand_array;

typedef struct {
    roadmap roadmap;
    double build_ms, mean_us, worst_us;
    size_t wrong;
} figures;

static errand_array read_errands(bench *bench, const char *folder, const struct setting *setting) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/yard-%s.queries.json", folder, setting->cable);
    bench_trips trips = bench_read_trips(bench, path);
    json_t *list = json_argument(&bench->reader, "queries", path);
    errand_array errands = {0};
    for (size_t i = 0; i < trips.count; i++) {
        const json_t *item = json_array_get(list, i);
        errand errand = {trips.items[i]};
        errand.trip.length = isnan(errand.trip.length) ? INFINITY : errand.trip.length;
        if ((json_object_size(json_field(item, "robot")) == 0) == (strcmp(setting->robot, "{}") == 0))
            bench_require(bench, read_chain(&bench->reader, json_field(item, "tether"), 1, &errand.lay) &&
                                     array_push(&bench->arena, &errands, errand));
    }
    json_decref(list);
    return errands;
}

static bool is_right(query query, const errand *errand) {
    query.cable = errand->lay;
    plan plan = bench_plan(&query, errand->trip);
    return isinf(errand->trip.length)
               ? plan.status == PLAN_NO_PATH
               : plan.status == PLAN_FOUND && fabs(plan.measure.length - errand->trip.length) <= 1e-4;
}

/* The errands take turns, so that none finds the caches and the branch predictor trained on itself. */
static void time_errands(query query, errand_array errands, figures *figures, arena *arena) {
    double *total = arena_zeroed(arena, double, errands.count);
    for (int pass = 0; total && pass < PASSES; pass++) {
        for (size_t i = 0; i < errands.count; i++) {
            query.cable = errands.items[i].lay;
            double began = cpu_seconds();
            bench_plan(&query, errands.items[i].trip);
            total[i] += (cpu_seconds() - began) * 1e6 / PASSES;
        }
    }
    for (size_t i = 0; total && i < errands.count; i++) {
        figures->mean_us += total[i] / (double)errands.count;
        figures->worst_us = greater(figures->worst_us, total[i]);
        figures->wrong += !is_right(query, &errands.items[i]);
    }
}

static figures measure(bench *bench, const scene *scene, const struct setting *setting, errand_array errands,
                       int graph_mb) {
    char parameters[128];
    snprintf(parameters, sizeof parameters, "{\"base\": [20, 12], \"length\": %g, \"graph_mb\": %d}",
             setting->length, graph_mb);
    recipe recipe = bench_recipe(bench, "tether", setting->robot, parameters);
    figures figures = {.build_ms = INFINITY};
    arena_mark mark = arena_here(&bench->arena);
    for (int i = 0; i < BUILDS; i++) {
        arena_rewind(&bench->arena, mark);
        figures.build_ms =
            lesser(figures.build_ms, 1e3 * bench_build(bench, scene, &recipe, &figures.roadmap).cpu);
    }
    time_errands(bench_query(bench, scene, &recipe, &figures.roadmap), errands, &figures, &bench->arena);
    printf("| %s | %g | %d | %lu | %lu | %.3f | %.2f | %.1f | %.1f | %zu |\n", setting->robot_name,
           setting->length, graph_mb, figures.roadmap.counts.vertices, figures.roadmap.counts.edges,
           (double)figures.roadmap.size / 1e6, figures.build_ms, figures.mean_us, figures.worst_us,
           figures.wrong);
    return figures;
}

static void compare(const struct setting *setting, const figures *figures) {
    char what[128];
    snprintf(what, sizeof what, "%s, %s cable, build ms", setting->robot_name, setting->cable);
    bench_at_most(what, figures->build_ms, setting->build_ms / 30);
    snprintf(what, sizeof what, "%s, %s cable, mean query us", setting->robot_name, setting->cable);
    bench_at_most(what, figures->mean_us, setting->query_ms * 1e3 / 300);
}

int main(int count, char **words) {
    bench bench = {0};
    bench_open(&bench);
    bench_require(&bench, count == 2 || fail(&bench.error, ERROR_INVALID, "give the yard's folder"));
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/yard.scene.json", words[1]);
    const scene *scene = bench_scene(&bench, path);
    figures stored[COUNT_OF(settings)];
    size_t wrong = 0;
    printf("| Robot | Cable | graph_mb | Vertices | Edges | MB | Build ms | Mean us | Slowest us | Wrong |\n"
           "|---|---|---|---|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        errand_array errands = read_errands(&bench, words[1], &settings[i]);
        stored[i] = measure(&bench, scene, &settings[i], errands, 16);
        wrong += stored[i].wrong + measure(&bench, scene, &settings[i], errands, 0).wrong;
    }
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        compare(&settings[i], &stored[i]);
    bench_at_most("answers that are not the optimum", (double)wrong, 0);
    bench_close(&bench);
    return 0;
}
