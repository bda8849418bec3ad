/* How PRM* grows from 5,000 vertices to 500,000.
 *
 *   bench_prm_growth FOLDER NAME */
#include "planners/sampled/map.h"
#include "tests/bench/peer.h"
#include "tests/bench/trips.h"

#include <stdio.h>
#include <stdlib.h>

enum { TRIPS = 30 };

/* CPU seconds and bytes, each over n ln n. */
static vec2 run_size(const char *folder, const char *name, double samples) {
    bench bench = {0};
    bench_open(&bench);
    rigid_problem problem = rigid_problem_read(&bench, folder, name);
    recipe recipe =
        rigid_recipe(&bench, &problem, "prm_star", bench_text(&bench, "{\"samples\": %.0f}", samples));
    roadmap roadmap;
    timing took = bench_build(&bench, problem.scene, &recipe, &roadmap);
    query query = bench_query(&bench, problem.scene, &recipe, &roadmap);
    query.simplify = false;
    path ends = random_ends(&bench, &query, TRIPS);
    double costs[TRIPS], microseconds[TRIPS];
    run_trips(&query, &ends, costs, microseconds);
    printf(
        "%.0f vertices: %.2f CPU s, %.2f s in all, %.1f MB, %.0f %% of checks spared, median query %.0f us\n",
        samples, took.cpu, took.wall, (double)roadmap.size / 1e6,
        100.0 * (double)((const sampled_map *)roadmap.map)->spared_checks /
            (double)roadmap.counts.motion_checks,
        median_of(microseconds, TRIPS));
    if (samples == 50000)
        bench_at_most("CPU seconds for 50,000 vertices", took.cpu, 60);
    bench_close(&bench);
    return vec_scale((vec2){took.cpu, (double)roadmap.size}, 1 / (samples * log(samples)));
}

int main(int count, char **arguments) {
    if (count != 3)
        return fputs("usage: bench_prm_growth FOLDER NAME\n", stderr), EXIT_FAILURE;
    run_size(arguments[1], arguments[2], 5000);
    vec2 middle = run_size(arguments[1], arguments[2], 50000),
         large = run_size(arguments[1], arguments[2], 500000);
    bench_at_most("growth of time from 50,000 to 500,000, over that of n log n", large.x / middle.x, 1);
    bench_at_most("growth of size, the same", large.y / middle.y, 1);
    return EXIT_SUCCESS;
}
