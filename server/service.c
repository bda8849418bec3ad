#include "server/service.h"

#include "server/builders.h"
#include "storage/blobs.h"
#include "storage/claims.h"
#include "storage/jobs.h"

bool service_commit(service *service, error *err) {
    store_sweep_claims(service->store);
    store_sweep_jobs(service->store);
    store_sweep_blobs(service->store);
    builders_review(service->builders);
    bool committed = store_end(service->store, err);
    service->job_changes++;
    service->wake(service->listener);
    return committed;
}
