#include "server/watch/metrics.h"

#include "base/clock.h"

const double histogram_bounds[] = {5e-5,  1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 0.01,
                                   0.025, 0.1,  0.25,   1,    2.5,  10,     60,   600};

const int counted_statuses[] = {200, 201, 202, 204, 400, 401, 403, 404, 405, 409, 412, 413, 422, 503};

void histogram_add(histogram *histogram, int64_t nanoseconds) {
    size_t bucket = 0;
    while (bucket < HISTOGRAM_BOUNDS && (double)nanoseconds > histogram_bounds[bucket] * SECOND)
        bucket++;
    histogram->counts[bucket]++;
    histogram->nanoseconds += (uint64_t)nanoseconds;
}

void metrics_count_reply(metrics *metrics, size_t route, int status, int64_t nanoseconds) {
    size_t index = 0;
    while (index + 1 < STATUS_COUNT && counted_statuses[index] != status)
        index++;
    metrics->routes[route].replies[index]++;
    histogram_add(&metrics->routes[route].latency, nanoseconds);
}

planner_metrics *metrics_of_planner(metrics *metrics, const planner *planner) {
    size_t index = 0;
    while (index + 1 < planner_count && index + 1 < MOST_PLANNERS && planners[index] != planner)
        index++;
    return &metrics->planners[index];
}
