/* The voronoi and clearance planners on sites' maps, for a point and a 0.22 m disc.
 *
 *   bench_clearance MAP...
 *   bench_clearance --known MAP TRIPS */
#include "planners/clearance/plan.h"
#include "tests/bench/harness.h"

#include <stdio.h>
#include <string.h>

enum { TRIPS = 100, COSTLY_TRIPS = 20 };

static query query_for(bench *bench, const scene *scene, const char *planner, const char *robot) {
    recipe recipe = bench_recipe(bench, planner, robot, "{}");
    roadmap roadmap;
    bench_build(bench, scene, &recipe, &roadmap);
    return bench_query(bench, scene, &recipe, &roadmap);
}

static plan found_plan(bench *bench, const query *query, bench_trip trip) {
    plan plan = bench_plan(query, trip);
    bench_require(bench, plan.status == PLAN_FOUND ||
                             fail(&bench->error, ERROR_INVALID, "no path from %.17g,%.17g to %.17g,%.17g: %s",
                                  trip.start.pose.at.x, trip.start.pose.at.y, trip.goal.pose.at.x,
                                  trip.goal.pose.at.y, plan.reason));
    return plan;
}

static void measure_build(bench *bench, const scene *scene) {
    recipe recipe = bench_recipe(bench, "voronoi", "{}", "{}");
    roadmap roadmap;
    double best = INFINITY;
    for (int pass = 0; pass < 3; pass++)
        best = lesser(best, bench_build(bench, scene, &recipe, &roadmap).cpu);
    printf("%zu vertices in the scene; %lu in the diagram, %.2f MB\n", scene->vertices,
           roadmap.counts.vertices, (double)roadmap.size / 1e6);
    bench_at_most("CPU s to build the diagram", best, 1);
}

/* The yardstick is the shortest path of a disc that is as wide as the clearance allows. */
static void measure_lengths(bench *bench, const query *safest, bench_trips trips) {
    double sum = 0, worst = 0, count = 0;
    for (size_t i = 0; i < COSTLY_TRIPS; i++) {
        plan plan = found_plan(bench, safest, trips.items[i]);
        char robot[64];
        snprintf(robot, sizeof robot, "{\"radius\": %.6f}",
                 0.985 * (plan.min_clearance + safest->recipe.robot->radius));
        arena_mark mark = arena_here(&bench->arena);
        recipe recipe = bench_recipe(bench, "visibility", robot, "{\"label_effort\": 0}");
        roadmap roadmap;
        bench_build(bench, safest->scene, &recipe, &roadmap);
        query shortest = bench_query(bench, safest->scene, &recipe, &roadmap);
        double ratio = plan.measure.length / found_plan(bench, &shortest, trips.items[i]).measure.length;
        arena_rewind(&bench->arena, mark);
        sum += ratio;
        worst = greater(worst, ratio);
        count++;
    }
    printf("voronoi's length over the shortest with its clearance: mean %.4f, worst %.4f\n", sum / count,
           worst);
}

static void measure_epsilons(bench *bench, query balanced, bench_trips trips) {
    static const double epsilons[] = {0.01, 0.1, 0.5};
    double finest[COSTLY_TRIPS];
    for (size_t e = 0; e < COUNT_OF(epsilons); e++) {
        balanced.recipe.parameters[EPSILON] = epsilons[e];
        double total = 0, slowest = 0, worst[2] = {0, 0};
        for (size_t i = 0; i < COSTLY_TRIPS; i++) {
            balanced.simplify = true;
            double began = cpu_seconds(), cost = found_plan(bench, &balanced, trips.items[i]).measure.cost;
            double spent = cpu_seconds() - began;
            total += spent;
            slowest = greater(slowest, spent);
            finest[i] = e == 0 ? cost : finest[i];
            worst[0] = greater(worst[0], cost / finest[i]);
            balanced.simplify = false;
            worst[1] =
                greater(worst[1], found_plan(bench, &balanced, trips.items[i]).measure.cost / finest[i]);
        }
        printf("epsilon %.2f: mean %.1f ms, slowest %.1f ms; at worst %.4f times the cost at 0.01, and %.4f "
               "unrelaxed\n",
               epsilons[e], 1e3 * total / COSTLY_TRIPS, 1e3 * slowest, worst[0], worst[1]);
    }
}

/* For a point, against a list of {"start", "goal", "upper"}, where that is the cost of a known path. */
static void measure_known(bench *bench, const char *map, const char *list) {
    query balanced = query_for(bench, bench_scene(bench, map), "clearance", "{}");
    json_t *queries = json_load_file(list, 0, NULL), *each;
    bench_require(bench, json_array_size(queries) > 0 ||
                             fail(&bench->error, ERROR_INVALID, "%s lists no trips", list));
    for (size_t fine = 0, i; fine < 2; fine++) {
        double worst = 0, epsilon = balanced.recipe.parameters[EPSILON] = fine ? 0.01 : 0.1;
        json_array_foreach(queries, i, each) {
            bench_trip trip = {0};
            double known;
            bench_require(
                bench,
                json_unpack(each, "{s[FF]s[FF]sF}", "start", &trip.start.pose.at.x, &trip.start.pose.at.y,
                            "goal", &trip.goal.pose.at.x, &trip.goal.pose.at.y, "upper", &known) == 0 ||
                    fail(&bench->error, ERROR_INVALID, "trip %zu needs a start, a goal and an upper", i));
            worst = greater(worst, found_plan(bench, &balanced, trip).measure.cost / known);
        }
        bench_at_most("times the best known cost, at worst", worst, 1 + epsilon);
    }
    json_decref(queries);
}

static void measure_robot(bench *bench, const scene *scene, const char *robot) {
    printf("robot %s\n", robot);
    query safest = query_for(bench, scene, "voronoi", robot),
          balanced = query_for(bench, scene, "clearance", robot);
    bench_trips trips = bench_random_trips(bench, &safest, TRIPS);
    bench_at_most("ms a voronoi query", bench_time_trips(&safest, trips, 0.5) / 1e3, 1);
    bench_at_most("ms a clearance query", bench_time_trips(&balanced, trips, 0.5) / 1e3, 50);
    measure_lengths(bench, &safest, trips);
    measure_epsilons(bench, balanced, trips);
}

int main(int count, char **words) {
    bench bench = {0};
    bench_open(&bench);
    bench_require(&bench, count > 1 || fail(&bench.error, ERROR_INVALID, "give one or more maps"));
    setvbuf(stdout, NULL, _IOLBF, 0);
    bool known = count == 4 && strcmp(words[1], "--known") == 0;
    if (known)
        measure_known(&bench, words[2], words[3]);
    for (int i = 1; !known && i < count; i++) {
        printf("%s\n", words[i]);
        const scene *scene = bench_scene(&bench, words[i]);
        measure_build(&bench, scene);
        measure_robot(&bench, scene, "{}");
        measure_robot(&bench, scene, "{\"radius\": 0.22}");
    }
    bench_close(&bench);
    return 0;
}
