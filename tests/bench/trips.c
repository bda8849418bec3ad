#include "tests/bench/trips.h"

#include "planners/spaces/space.h"

path random_ends(bench *bench, const query *query, size_t trips) {
    path ends = {.count = 0};
    space space;
    double state[MOST_STRIDE];
    bench_require(bench, space_open_for(&space, query));
    for (rng rng = {1}; ends.count < 2 * trips;)
        bench_require(bench, space_sample_free(&space, &rng, 1000000, state) &&
                                 path_push(&ends, space.robot, state, &bench->arena));
    return ends;
}

void run_trips(const query *query, const path *ends, double *costs, double *microseconds) {
    const robot *robot = query->recipe.robot;
    for (int pass = 0; pass < 3; pass++) {
        for (size_t i = 0; i < ends->count / 2; i++) {
            double began = cpu_seconds();
            plan plan = bench_plan_between(query, (target){path_at(ends, robot, 2 * i)},
                                           (target){path_at(ends, robot, 2 * i + 1)});
            microseconds[i] = lesser(pass ? microseconds[i] : INFINITY, (cpu_seconds() - began) * 1e6);
            costs[i] = plan.status == PLAN_FOUND ? plan.measure.cost : INFINITY;
        }
    }
}

double cost_ratio(const double *costs, const double *reference, size_t count) {
    double sums[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        sums[0] += isfinite(costs[i] + reference[i]) ? costs[i] : 0;
        sums[1] += isfinite(costs[i] + reference[i]) ? reference[i] : 0;
    }
    return sums[0] / sums[1];
}
