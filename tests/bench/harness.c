#include "tests/bench/harness.h"

#include "api/maps/upload.h"
#include "base/parallel.h"
#include "base/random.h"
#include "server/cli/files.h"

#include <stdio.h>
#include <stdlib.h>

void bench_open(bench *bench) {
    bench->budget.threads = parallel_cores();
    bench->arena = arena_make(&bench->budget);
    bench->work.arena = arena_make(&bench->budget);
    bench->reader = (reader){&bench->arena, &bench->error};
}

void bench_close(bench *bench) {
    workspace_free(&bench->work);
    arena_free(&bench->arena);
}

void bench_fail(const bench *bench) {
    fprintf(stderr, "benchmark failed: %s %s\n", bench->error.pointer, bench->error.detail);
    exit(EXIT_FAILURE);
}

const scene *bench_scene(bench *bench, const char *path) {
    span body;
    options map_options;
    upload *read = arena_new(&bench->arena, upload, 1);
    bench_require(
        bench, read &&
                   scene_file_read(&bench->reader, &(options){{{"scene", path}}, 1}, &body, &map_options) &&
                   upload_read(&bench->reader, body, &map_options, read));
    return &read->scene;
}

recipe bench_recipe(bench *bench, const char *planner, const char *robot, const char *parameters) {
    recipe made;
    bench_require(bench, recipe_from_documents(&bench->reader, planner, span_of(robot), span_of(parameters),
                                               (span){0}, &made));
    return made;
}

timing bench_build(bench *bench, const scene *scene, const recipe *recipe, roadmap *roadmap) {
    double cpu = cpu_seconds();
    int64_t wall = clock_now();
    bench_require(bench, roadmap_build(roadmap, scene, recipe, &bench->arena) || fail_memory(&bench->reader));
    return (timing){cpu_seconds() - cpu, (double)(clock_now() - wall) / SECOND};
}

query bench_query(bench *bench, const scene *scene, const recipe *recipe, const roadmap *roadmap) {
    return (query){.scene = scene,
                   .terrain = terrain_of(scene, NULL),
                   .recipe = *recipe,
                   .map = roadmap ? roadmap->map : NULL,
                   .weights = recipe->weights,
                   .seed = 1,
                   .simplify = true,
                   .work = &bench->work};
}

bench_trips bench_read_trips(bench *bench, const char *path) {
    json_t *list = json_argument(&bench->reader, "queries", path);
    bench_require(bench, list != NULL);
    bench_trips trips = {0};
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        bench_trip trip = {.length = NAN};
        bench_require(bench, read_spot(&bench->reader, json_field(item, "start"), &trip.start) &&
                                 read_spot(&bench->reader, json_field(item, "goal"), &trip.goal) &&
                                 read_number_field(&bench->reader, item, "length", DISTANCE, &trip.length) &&
                                 array_push(&bench->arena, &trips, trip));
    }
    json_decref(list);
    return trips;
}

static spot random_free_spot(const query *query, rng *rng) {
    box2 box = query->scene->extent;
    for (bool turns = robot_has_heading(query->recipe.robot);;) {
        pose pose = {.at.x = rng_between(rng, box.min.x, box.max.x)};
        pose.at.y = rng_between(rng, box.min.y, box.max.y);
        pose.heading = turns ? rng_between(rng, -M_PI, M_PI) : 0;
        if (sweep_pose(&query->terrain, &query->recipe.robot->body, pose, &query->work->arena) == OWNER_NONE)
            return (spot){pose, turns};
    }
}

bench_trips bench_random_trips(bench *bench, const query *query, size_t count) {
    bench_trips trips = {0};
    for (rng rng = {1}; trips.count < count;) {
        bench_trip trip = {.start = random_free_spot(query, &rng), .length = NAN};
        trip.goal = random_free_spot(query, &rng);
        if (bench_plan(query, trip).status == PLAN_FOUND)
            bench_require(bench, array_push(&bench->arena, &trips, trip));
    }
    return trips;
}

plan bench_plan_between(const query *query, target start, target goal) {
    plan planned;
    refusal refusal;
    arena_rewind(&query->work->arena, (arena_mark){0});
    return trip_plan(query, start, goal, &planned, &refusal) ? planned : (plan){.status = PLAN_NOT_FOUND};
}

plan bench_plan(const query *query, bench_trip trip) {
    return bench_plan_between(query, (target){(double *)&trip.start.pose},
                              target_of(&trip.goal, query->recipe.robot));
}

double bench_time_trips(const query *query, bench_trips trips, double seconds) {
    double best = INFINITY, until = cpu_seconds() + seconds;
    do {
        double began = cpu_seconds();
        for (size_t i = 0; i < trips.count; i++)
            bench_plan(query, trips.items[i]);
        best = lesser(best, cpu_seconds() - began);
    } while (cpu_seconds() < until);
    return best * 1e6 / (double)trips.count;
}

static void report(const char *what, double measured, const char *relation, double target, bool met) {
    printf("%-6s %s: %.4g (target: at %s %.4g)\n", met ? "met" : "MISSED", what, measured, relation, target);
    fflush(stdout);
}

void bench_at_most(const char *what, double measured, double target) {
    report(what, measured, "most", target, measured <= target);
}

void bench_at_least(const char *what, double measured, double target) {
    report(what, measured, "least", target, measured >= target);
}
