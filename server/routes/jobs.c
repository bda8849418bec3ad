/* Jobs. */
#include "api/records.h"
#include "server/builders.h"
#include "server/routes/routes.h"

#include <stdlib.h>

static void write_with_progress(call *call, const job *job) {
    write_job(&call->exchange->reply, job, builders_progress(call->service->builders, job->id));
}

bool list_jobs(call *call) {
    store_begin(call->service->store);
    job_array jobs = store_jobs(call->service->store, call->reader.arena);
    if (!store_end(call->service->store, call->reader.err))
        return false;
    text *out = &call->exchange->reply;
    write_open(out, '{');
    write_open_field(out, "jobs", '[');
    for (size_t i = 0; i < jobs.count; i++)
        write_with_progress(call, &jobs.items[i]);
    write_close(out, ']');
    write_close(out, '}');
    return true;
}

/* 0, which no job has, if the name is not a number. */
static int64_t named_job(const call *call) {
    char *end;
    int64_t id = strtoll(call->exchange->names[0], &end, 10);
    return *end ? 0 : id;
}

static bool reply_with(call *call, const job *job) {
    if (job->id == 0)
        return fail(call->reader.err, ERROR_NOT_FOUND, "there is no job %s; GET /v1/jobs lists them",
                    call->exchange->names[0]);
    write_with_progress(call, job);
    return true;
}

bool get_job(call *call) {
    int64_t deadline;
    if (!call_wait_deadline(call, &deadline))
        return false;
    store_begin(call->service->store);
    job job = store_job(call->service->store, named_job(call), call->reader.arena);
    return store_end(call->service->store, call->reader.err) &&
           !(job_is_open(&job) && call_waits_until(call, deadline)) && reply_with(call, &job);
}

bool cancel_job(call *call) {
    store_begin(call->service->store);
    store_advance_job(call->service->store, named_job(call), JOB_CANCELLED, NULL);
    job job = store_job(call->service->store, named_job(call), call->reader.arena);
    return service_commit(call->service, call->reader.err) && reply_with(call, &job);
}
