#include "server/service.h"

#include "api/records.h"
#include "server/builders.h"
#include "server/watch/log.h"

/* Requests keep this much even under a low limit, so that the daemon can still be asked what went wrong. */
#define LEAST_REQUEST_MEMORY ((size_t)256 << 20)

void service_init(service *self, size_t memory, double keep_seconds) {
    *self = (service){
        .cache = {.mutex = PTHREAD_MUTEX_INITIALIZER, .limit = memory, .builds = &self->build_memory},
        .upkeep = {self, keep_seconds, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER},
        .events.mutex = PTHREAD_MUTEX_INITIALIZER,
        .news.budget = &self->bookkeeping,
        .announcing = PTHREAD_MUTEX_INITIALIZER,
        .loading = PTHREAD_MUTEX_INITIALIZER,
        .build_memory = {.limit = memory, .admits = cache_yields, .context = &self->cache},
        .request_memory.limit = memory > LEAST_REQUEST_MEMORY ? memory : LEAST_REQUEST_MEMORY};
}

static void measure_store(service *service) {
    service->metrics.open_jobs = (uint64_t)store_count_open_jobs(service->store);
    service->metrics.store_bytes = (uint64_t)store_size(service->store);
}

/* On a full disk the jobs cannot be put back in the queue. They are taken up all the same, and queries go on.
 */
bool service_open(service *service, const char *directory, error *err) {
    service->store = store_open(directory, err);
    if (!service->store || !(service->builders = builders_make(service, err)))
        return false;
    store_begin(service->store);
    int64_t given_up = store_recover_jobs(service->store);
    if (!store_end(service->store, err))
        log_error("the jobs that were cut short cannot be marked: %s", err->detail);
    else if (given_up > 0)
        log_error("%d jobs were building each time that the daemon died, and are marked failed",
                  (int)given_up);
    store_begin(service->store);
    store_watch_jobs(service->store);
    measure_store(service);
    return store_end(service->store, err);
}

void service_close(service *service) {
    builders_free(service->builders);
    cache_drop(&service->cache, "");
    events_free(&service->events);
    store_close(service->store);
}

static void report_jobs(service *service) {
    budget bookkeeping = {0};
    arena arena = arena_make(&bookkeeping);
    job_array jobs = store_take_changed_jobs(service->store, &arena);
    for (size_t i = 0; i < jobs.count; i++) {
        event_open(&service->news, "job");
        write_job(&service->news, &jobs.items[i], 0);
        event_close(&service->news);
    }
    arena_free(&arena);
}

bool service_commit(service *service, error *err) {
    store_sweep_claims(service->store);
    store_sweep_jobs(service->store);
    store_sweep_blobs(service->store);
    builders_review(service->builders);
    report_jobs(service);
    measure_store(service);
    text news = service->news;
    service->news = (text){.budget = news.budget};
    pthread_mutex_lock(&service->announcing);
    bool committed = store_end(service->store, err);
    if (committed && !news.failed)
        events_publish(&service->events, text_span(&news));
    pthread_mutex_unlock(&service->announcing);
    text_free(&news);
    service->job_changes++;
    if (service->wake)
        service->wake(service->listener);
    return committed;
}
