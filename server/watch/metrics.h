/* What the daemon counts. Any thread may count, and none waits to. */
#pragma once

#include "planners/planner.h"

enum { HISTOGRAM_BOUNDS = 16, MOST_ROUTES = 48, MOST_PLANNERS = 32, PLAN_STATUSES = PLAN_REFUSED + 1 };

/* In seconds. The last bucket has no bound. */
extern const double histogram_bounds[HISTOGRAM_BOUNDS];

typedef struct {
    _Atomic uint64_t counts[HISTOGRAM_BOUNDS + 1], nanoseconds;
} histogram;

void histogram_add(histogram *histogram, int64_t nanoseconds);

/* The HTTP statuses that the daemon gives. */
enum { STATUS_COUNT = 14 };
extern const int counted_statuses[STATUS_COUNT];

typedef struct {
    _Atomic uint64_t replies[STATUS_COUNT];
    histogram latency;
} route_metrics;

typedef enum { BUILD_READY, BUILD_FAILED, BUILD_STOPPED, BUILD_ENDINGS } build_ending;

typedef struct {
    _Atomic uint64_t plans[PLAN_STATUSES], stopped_at_gate, builds[BUILD_ENDINGS];
    histogram latency, build_time;
} planner_metrics;

/* All zeros is a fresh one. */
typedef struct {
    route_metrics routes[MOST_ROUTES]; /* by place in their table; after those, requests that fit none */
    planner_metrics planners[MOST_PLANNERS];
    _Atomic uint64_t paths_asked, storage_failures, connections, connections_timed_out;
    _Atomic uint64_t queued[4]; /* by lane; the loop's are those that wait for a job */
    _Atomic uint64_t open_jobs, store_bytes;
} metrics;

void metrics_count_reply(metrics *metrics, size_t route, int status, int64_t nanoseconds);

planner_metrics *metrics_of_planner(metrics *metrics, const planner *planner);
