/* The builds that have been accepted. All within a transaction. */
#pragma once

#include "storage/store.h"

typedef enum { JOB_QUEUED, JOB_BUILDING, JOB_READY, JOB_FAILED, JOB_CANCELLED, JOB_STATES } job_state;

extern const char *const job_state_names[JOB_STATES];

typedef struct {
    int64_t id; /* 0 if there is no such job */
    const char *scene;
    uint64_t roadmap;
    job_state state;
    const char *error; /* empty unless it failed */
    int64_t age;       /* seconds since its state last changed */
    bool alone;        /* whether no other build may run beside it */
} job;

typedef ARRAY(job) job_array;

static inline bool job_is_open(const job *job) {
    return job->id != 0 && job->state <= JOB_BUILDING;
}

int64_t store_add_job(store *store, const char *scene, uint64_t roadmap, job_state state);
job store_job(store *store, int64_t id, arena *arena);

/* Oldest first. */
job_array store_jobs(store *store, arena *arena);
job_array store_open_jobs(store *store, arena *arena);

/* Moves a job on, if it is still open. `failure` may be NULL. */
bool store_advance_job(store *store, int64_t id, job_state state, const char *failure);

/* Has a job that is building wait in the queue until it can run alone. */
void store_isolate_job(store *store, int64_t id);

/* At start-up. A job that is still building was cut short by a crash, and goes back in the queue. After a few
 * crashes it runs alone, to show whether it is the cause; after a few more it fails. Gives how many did. */
int64_t store_recover_jobs(store *store);

int64_t store_count_open_jobs(store *store);

/* Cancels the open jobs that no roadmap waits for, and forgets all but the latest that have ended. */
void store_sweep_jobs(store *store);

/* Has this connection note each job that is added or moved on. Call it once. */
void store_watch_jobs(store *store);

/* Those noted since the last call, as they are now. */
job_array store_take_changed_jobs(store *store, arena *arena);
