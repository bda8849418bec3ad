/* A tethered robot's working day on any map: it drives to one random goal after another, and each trip starts
 * with the cable as the last one left it. So the cable tangles until it is nearly always taut.
 *
 *   bench_tether_tour MAP ROBOT PARAMS [CLOSURES]        the last three are JSON */
#include "api/obstacle_json.h"
#include "base/random.h"
#include "base/sort.h"
#include "planners/tether/range.h"
#include "server/cli/files.h"
#include "tests/bench/harness.h"

#include <stdio.h>

enum { TRIPS = 500, MEDIAN = TRIPS / 2 };

#define PATIENCE (2 * SECOND)

static spot random_goal(const query *query, rng *rng) {
    vec2 base = query->recipe.point;
    box2 box = box_common(query->scene->extent,
                          box_grown((box2){base, base}, query->recipe.parameters[TETHER_LENGTH]));
    for (;;) {
        pose goal = {.at.x = rng_between(rng, box.min.x, box.max.x)};
        goal.at.y = rng_between(rng, box.min.y, box.max.y);
        if (sweep_pose(&query->terrain, &query->recipe.robot->body, goal, &query->work->arena) == OWNER_NONE)
            return (spot){goal};
    }
}

static void tour(bench *bench, query query) {
    keyed nanoseconds[TRIPS];
    size_t ends[PLAN_REFUSED + 1] = {0};
    double total = 0;
    spot at = {{query.recipe.point}};
    rng rng = {1};
    for (size_t i = 0; i < TRIPS; i++) {
        spot goal = random_goal(&query, &rng);
        bench->budget.deadline = clock_now() + PATIENCE;
        double began = cpu_seconds();
        plan plan = bench_plan(&query, (bench_trip){at, goal});
        double took = cpu_seconds() - began;
        bench->budget = (budget){.threads = bench->budget.threads};
        nanoseconds[i] = (keyed){(uint64_t)(took * 1e9)};
        total += took;
        ends[plan.status]++;
        if (plan.status != PLAN_FOUND)
            continue;
        at = goal;
        query.cable = (chain){arena_copy(&bench->arena, plan.cable.points, plan.cable.count, sizeof(vec2)),
                              plan.cable.count};
    }
    bench_require(bench, sort_keyed(nanoseconds, TRIPS, &bench->arena));
    printf("%zu found, %zu with no path, %zu given up; us a trip: median %.0f, mean %.0f, slowest %.0f\n",
           ends[PLAN_FOUND], ends[PLAN_NO_PATH], ends[PLAN_NOT_FOUND], (double)nanoseconds[MEDIAN].key / 1e3,
           total * 1e6 / TRIPS, (double)nanoseconds[TRIPS - 1].key / 1e3);
}

static void lay_over(bench *bench, query *query, const char *json, overlay *closures) {
    json_t *list = json_argument(&bench->reader, "closures", json);
    obstacle_array read = {0};
    bench_require(bench, list && read_obstacles(&bench->reader, list, 1000, &read) &&
                             overlay_make(closures, query->scene, read.items, read.count, &bench->arena,
                                          &bench->error));
    json_decref(list);
    query->overlay = closures;
    query->terrain = terrain_of(query->scene, closures);
}

int main(int count, char **words) {
    bench bench = {0};
    bench_open(&bench);
    bench_require(&bench, count == 4 || count == 5 ||
                              fail(&bench.error, ERROR_INVALID, "give a map, a robot and the parameters"));
    const scene *scene = bench_scene(&bench, words[1]);
    recipe recipe = bench_recipe(&bench, "tether", words[2], words[3]);
    bench_require(&bench, recipe_check(&recipe, scene, &bench.arena, &bench.error));
    roadmap roadmap;
    double seconds = bench_build(&bench, scene, &recipe, &roadmap).cpu;
    printf("%lu vertices, %lu edges, %.2f MB, built in %.0f ms\n", roadmap.counts.vertices,
           roadmap.counts.edges, (double)roadmap.size / 1e6, seconds * 1e3);
    query query = bench_query(&bench, scene, &recipe, &roadmap);
    overlay closures = {0};
    if (count == 5)
        lay_over(&bench, &query, words[4], &closures);
    tour(&bench, query);
    overlay_close(&closures);
    bench_close(&bench);
    return 0;
}
