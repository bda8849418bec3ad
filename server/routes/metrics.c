/* GET /metrics, in Prometheus's text format. No label holds users' text, so the series are few and fixed. */
#include "api/answer.h"
#include "base/clock.h"
#include "server/routes/routes.h"
#include "server/watch/log.h"

#include <stdio.h>
#include <uv.h>

enum { LABELS_ROOM = 160 };

typedef struct {
    text *out;
    const char *name;
} family;

static family family_open(text *out, const char *name, const char *type, const char *help) {
    text_format(out, "# HELP cairn_%s %s\n# TYPE cairn_%s %s\n", name, help, name, type);
    return (family){out, name};
}

/* The value follows the labels, and one more of them if `key` is not NULL. */
static void write_sample(family family, const char *ending, const char *labels, const char *key,
                         const char *word, double value) {
    bool braces = labels[0] || key;
    text_format(family.out, "cairn_%s%s%s%s", family.name, ending, braces ? "{" : "", labels);
    if (key)
        text_format(family.out, "%s%s=\"%s\"", labels[0] ? "," : "", key, word);
    text_add(family.out, braces ? "} " : " ");
    text_number(family.out, value);
    text_add(family.out, "\n");
}

static void write_single(text *out, const char *name, const char *type, const char *help, double value) {
    write_sample(family_open(out, name, type, help), "", "", NULL, NULL, value);
}

/* One that has counted nothing is left out. */
static void write_histogram(family family, const char *labels, const histogram *histogram) {
    uint64_t below[HISTOGRAM_BOUNDS + 1], all = 0;
    for (size_t i = 0; i <= HISTOGRAM_BOUNDS; i++)
        below[i] = all += histogram->counts[i];
    if (all == 0)
        return;
    for (size_t i = 0; i <= HISTOGRAM_BOUNDS; i++) {
        char bound[24] = "+Inf";
        if (i < HISTOGRAM_BOUNDS)
            snprintf(bound, sizeof bound, "%g", histogram_bounds[i]);
        write_sample(family, "_bucket", labels, "le", bound, (double)below[i]);
    }
    write_sample(family, "_sum", labels, NULL, NULL, (double)histogram->nanoseconds / SECOND);
    write_sample(family, "_count", labels, NULL, NULL, (double)all);
}

static const char *route_labels(size_t index, char labels[LABELS_ROOM]) {
    snprintf(labels, LABELS_ROOM, "method=\"%s\",route=\"%s\"",
             index < route_count ? routes[index].method : "other",
             index < route_count ? routes[index].pattern : "other");
    return labels;
}

static void write_requests(text *out, const metrics *metrics) {
    char labels[LABELS_ROOM], status[8];
    family replies = family_open(out, "requests_total", "counter", "Requests answered.");
    for (size_t route = 0; route <= route_count; route++) {
        for (size_t i = 0; i < STATUS_COUNT; i++) {
            snprintf(status, sizeof status, "%d", counted_statuses[i]);
            if (metrics->routes[route].replies[i] > 0)
                write_sample(replies, "", route_labels(route, labels), "status", status,
                             (double)metrics->routes[route].replies[i]);
        }
    }
    family latency = family_open(out, "request_duration_seconds", "histogram",
                                 "From a request's last byte until its reply is ready.");
    for (size_t route = 0; route <= route_count; route++)
        write_histogram(latency, route_labels(route, labels), &metrics->routes[route].latency);
}

static const char *planner_label(size_t index, char labels[LABELS_ROOM]) {
    snprintf(labels, LABELS_ROOM, "planner=\"%s\"", planners[index]->name);
    return labels;
}

/* Counters that alerts watch are there from the start, so that their first rise is seen. */
static void write_planning(text *out, const planner_metrics *each) {
    static const char *const endings[] = {
        [BUILD_READY] = "ready", [BUILD_FAILED] = "failed", [BUILD_STOPPED] = "stopped"};
    char labels[LABELS_ROOM];
    family own =
        family_open(out, "plans_total", "counter", "Trips of single and batch queries, by how they ended.");
    for (size_t i = 0; i < planner_count; i++)
        for (size_t status = 0; status < PLAN_STATUSES; status++)
            if (each[i].plans[status] > 0)
                write_sample(own, "", planner_label(i, labels), "status", plan_status_names[status],
                             (double)each[i].plans[status]);
    own = family_open(out, "plan_duration_seconds", "histogram",
                      "A worker's time for a path, a batch or a matrix.");
    for (size_t i = 0; i < planner_count; i++)
        write_histogram(own, planner_label(i, labels), &each[i].latency);
    own = family_open(out, "paths_stopped_total", "counter",
                      "Paths that a planner got wrong, and the final check stopped.");
    for (size_t i = 0; i < planner_count; i++)
        write_sample(own, "", planner_label(i, labels), NULL, NULL, (double)each[i].stopped_at_gate);
    own = family_open(out, "builds_total", "counter", "Builds of roadmaps, by how they ended.");
    for (size_t i = 0; i < planner_count; i++)
        for (size_t ending = 0; planners[i]->build && ending < BUILD_ENDINGS; ending++)
            write_sample(own, "", planner_label(i, labels), "result", endings[ending],
                         (double)each[i].builds[ending]);
    own = family_open(out, "build_duration_seconds", "histogram",
                      "The time that builds took, however they ended.");
    for (size_t i = 0; i < planner_count; i++)
        write_histogram(own, planner_label(i, labels), &each[i].build_time);
}

static void write_memory(text *out, const service *service) {
    const cache *cache = &service->cache;
    size_t resident = 0;
    uv_resident_set_memory(&resident);
    family used = family_open(out, "memory_bytes", "gauge", "Memory that counts against a limit.");
    write_sample(used, "", "", "use", "builds", (double)service->build_memory.used);
    write_sample(used, "", "", "use", "cache", (double)cache->size);
    write_sample(used, "", "", "use", "requests", (double)service->request_memory.used);
    write_single(out, "memory_limit_bytes", "gauge", "What builds and the cache may hold together.",
                 (double)cache->limit);
    write_single(out, "resident_memory_bytes", "gauge", "All that the process holds.", (double)resident);
    write_single(out, "cache_hits_total", "counter", "Look-ups that found what they sought in memory.",
                 (double)cache->hits);
    write_single(out, "cache_loads_total", "counter", "Things put into the cache.", (double)cache->loads);
    write_single(out, "cache_evictions_total", "counter", "Things let go to make room.",
                 (double)cache->evictions);
}

bool get_metrics(call *call) {
    static const char *const queues[] = {
        [LANE_LOOP] = "job", [LANE_QUICK] = "query", [LANE_SLOW] = "store", [LANE_SEARCH] = "search"};
    text *out = &call->exchange->reply;
    const metrics *metrics = &call->service->metrics;
    call->exchange->content_type = "text/plain; version=0.0.4; charset=utf-8";
    write_sample(family_open(out, "build_info", "gauge", "The version."), "", "", "version", CAIRN_VERSION,
                 1);
    write_requests(out, metrics);
    write_planning(out, metrics->planners);
    family depth = family_open(out, "queue_depth", "gauge",
                               "Requests that wait for a worker of each kind, or for a job.");
    for (size_t i = 0; i < COUNT_OF(queues); i++)
        write_sample(depth, "", "", "queue", queues[i], (double)metrics->queued[i]);
    write_single(out, "open_jobs", "gauge", "Jobs that are queued or building.", (double)metrics->open_jobs);
    write_memory(out, call->service);
    write_single(out, "store_bytes", "gauge", "The size of the store.", (double)metrics->store_bytes);
    write_single(out, "storage_failures_total", "counter", "Requests and builds that the store failed.",
                 (double)metrics->storage_failures);
    write_single(out, "connections", "gauge", "Open connections.", (double)metrics->connections);
    write_single(out, "connection_timeouts_total", "counter", "Connections closed for being too slow.",
                 (double)metrics->connections_timed_out);
    write_single(out, "log_lines_dropped_total", "counter", "Lines that the log's reader was too slow for.",
                 (double)log_dropped());
    write_single(out, "cpu_seconds_total", "counter", "Processor time of the process.",
                 (double)clock_read(CLOCK_PROCESS_CPUTIME_ID) / SECOND);
    return true;
}
