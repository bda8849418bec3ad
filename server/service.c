#include "server/service.h"

#include "api/records.h"
#include "server/builders.h"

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
    text news = service->news;
    service->news = (text){.budget = news.budget};
    pthread_mutex_lock(&service->announcing);
    bool committed = store_end(service->store, err);
    if (committed && !news.failed)
        events_publish(&service->events, text_span(&news));
    pthread_mutex_unlock(&service->announcing);
    text_free(&news);
    service->job_changes++;
    service->wake(service->listener);
    return committed;
}
