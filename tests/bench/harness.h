/* What the benchmarks share: maps and queries from files, timing, and targets. A file that cannot be read
 * ends the program with a message. */
#pragma once

#include "api/request.h"
#include "base/clock.h"
#include "planners/roadmap.h"
#include "planners/trip.h"

/* Start from zeros, with bench_open. */
typedef struct {
    budget budget;
    arena arena;
    error error;
    reader reader;
    workspace work;
} bench;

void bench_open(bench *bench);
void bench_close(bench *bench);

/* Ends the program with the bench's error. */
_Noreturn void bench_fail(const bench *bench);

static inline void bench_require(const bench *bench, bool ok) {
    if (!ok)
        bench_fail(bench);
}

/* A map in any format; a ROS map by its .yaml. */
const scene *bench_scene(bench *bench, const char *path);

/* `robot` and `parameters` are JSON. */
recipe bench_recipe(bench *bench, const char *planner, const char *robot, const char *parameters);

typedef struct {
    double cpu, wall; /* seconds */
} timing;

timing bench_build(bench *bench, const scene *scene, const recipe *recipe, roadmap *roadmap);

/* With the recipe's weights and no overlay. `roadmap` is NULL for a single-query planner. */
query bench_query(bench *bench, const scene *scene, const recipe *recipe, const roadmap *roadmap);

typedef struct {
    spot start, goal;
    double length; /* NaN if the file gives none */
} bench_trip;

typedef ARRAY(bench_trip) bench_trips;

/* From a list of {"start", "goal", "length"}. */
bench_trips bench_read_trips(bench *bench, const char *path);

/* Seeded random trips that have a path. */
bench_trips bench_random_trips(bench *bench, const query *query, size_t count);

/* Plans one trip, path built and checked. The plan lasts until the next call. */
plan bench_plan_between(const query *query, target start, target goal);
plan bench_plan(const query *query, bench_trip trip);

/* Mean CPU microseconds a trip, over as many passes as fit in about `seconds`: the best pass. */
double bench_time_trips(const query *query, bench_trips trips, double seconds);

static inline double cpu_seconds(void) {
    return (double)clock_read(CLOCK_PROCESS_CPUTIME_ID) / SECOND;
}

/* Prints a line that sets a measured figure beside its target. */
void bench_at_most(const char *what, double measured, double target);
void bench_at_least(const char *what, double measured, double target);
