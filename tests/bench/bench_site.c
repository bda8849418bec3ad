/* A 0.22 m disc on a site's map: single trips, a matrix, and trips among 20 closures.
 *
 *   bench_site MAP */
#include "base/random.h"
#include "tests/bench/harness.h"

#include <stdio.h>

enum { SIDE = 200, TRIPS = 1000, CLOSURES = 20 };

static void measure_matrix(bench *bench, const query *query, bench_trips trips, double single_us) {
    target sources[SIDE], targets[SIDE];
    for (size_t i = 0; i < SIDE; i++) {
        sources[i] = target_of(&trips.items[i].start, query->recipe.robot);
        targets[i] = target_of(&trips.items[i].goal, query->recipe.robot);
    }
    double *costs = arena_new(&bench->arena, double, (size_t)SIDE *SIDE), best = INFINITY;
    for (int pass = 0; pass < (query->overlay ? 2 : 30); pass++) {
        arena_rewind(&query->work->arena, (arena_mark){0});
        double began = cpu_seconds();
        bench_require(bench, costs && trip_costs(query, &(matrix_ends){sources, targets, SIDE, SIDE}, costs,
                                                 &bench->error));
        best = lesser(best, (cpu_seconds() - began) * 1e6 / SIDE / SIDE);
    }
    printf("a %d x %d matrix%s: %.3f us a cell\n", SIDE, SIDE, query->overlay ? " among closures" : "", best);
    if (!query->overlay)
        bench_at_least("times cheaper a cell than single trips", single_us / best, 20);
}

/* Pallets of 1.2 by 0.8 m, at any angle, on free floor. */
static void lay_pallets(bench *bench, const scene *scene, bench_trips spots, overlay *pallets) {
    static const vec2 corners[] = {{-0.6, -0.4}, {0.6, -0.4}, {0.6, 0.4}, {-0.6, 0.4}};
    static vec2 points[CLOSURES][4];
    static chain rings[CLOSURES];
    static obstacle obstacles[CLOSURES];
    rng rng = {2};
    for (size_t i = 0; i < CLOSURES; i++) {
        vec2 turn = vec_heading(rng_between(&rng, 0, M_PI));
        for (size_t j = 0; j < 4; j++)
            points[i][j] = vec_add(spots.items[i].start.pose.at, vec_turn(corners[j], turn));
        rings[i] = (chain){points[i], 4};
        obstacles[i] = (obstacle){OBSTACLE_POLYGON, NULL, &rings[i], 1};
    }
    bench_require(bench, overlay_make(pallets, scene, obstacles, CLOSURES, &bench->arena, &bench->error));
}

/* Each kind of trip is timed with and without the closures, turn about. */
static void compare(const char *what, const query *plain, const query *closed, bench_trips trips,
                    double target) {
    double without = INFINITY, with = INFINITY;
    for (int turn = 0; turn < 10; turn++) {
        without = lesser(without, bench_time_trips(plain, trips, 0.05));
        with = lesser(with, bench_time_trips(closed, trips, 0.05));
    }
    printf("%zu trips %s: %.1f us, and %.1f us with no closures\n", trips.count, what, with, without);
    bench_at_most("times a plain trip", with / without, target);
}

static void measure_closures(bench *bench, const query *plain, bench_trips trips) {
    overlay pallets;
    lay_pallets(bench, plain->scene, trips, &pallets);
    query closed = *plain;
    closed.overlay = &pallets;
    closed.terrain = terrain_of(plain->scene, &pallets);
    bench_trips kinds[2] = {0};
    double slowest = 0;
    for (size_t i = 0; i < trips.count; i++) {
        double before = bench_plan(plain, trips.items[i]).measure.length, began = cpu_seconds();
        plan after = bench_plan(&closed, trips.items[i]);
        slowest = greater(slowest, cpu_seconds() - began);
        if (after.status == PLAN_FOUND)
            bench_require(bench,
                          array_push(&bench->arena, &kinds[after.measure.length != before], trips.items[i]));
    }
    printf("the first diverted trip after a change of closures: %.1f ms\n", slowest * 1e3);
    compare("that no closure touches", plain, &closed, kinds[0], 1.5);
    compare("that a closure diverts", plain, &closed, kinds[1], 10);
    measure_matrix(bench, &closed, trips, 0);
    overlay_close(&pallets);
}

int main(int count, char **words) {
    bench bench = {0};
    bench_open(&bench);
    bench_require(&bench, count == 2 || fail(&bench.error, ERROR_INVALID, "give a map"));
    const scene *scene = bench_scene(&bench, words[1]);
    recipe recipe = bench_recipe(&bench, "visibility", "{\"radius\": 0.22}", "{}");
    roadmap roadmap;
    timing built = bench_build(&bench, scene, &recipe, &roadmap);
    query query = bench_query(&bench, scene, &recipe, &roadmap);
    bench_trips trips = bench_random_trips(&bench, &query, TRIPS);
    double single_us = bench_time_trips(&query, trips, 1);
    printf("%lu corners, built in %.3f CPU s, %.2f MB; a trip takes %.1f us\n", roadmap.counts.vertices,
           built.cpu, (double)roadmap.size / 1e6, single_us);
    measure_matrix(&bench, &query, trips, single_us);
    measure_closures(&bench, &query, trips);
    bench_close(&bench);
    return 0;
}
