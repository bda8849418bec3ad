/* The state that the daemon's threads share. Locks are taken in this order: loading, the store,
 * announcing, the builders, the upkeep, the cache, the events. */
#pragma once

#include "server/cache.h"
#include "server/upkeep.h"
#include "server/watch/events.h"
#include "server/watch/metrics.h"
#include "storage/store.h"

typedef struct builders builders;

typedef struct service {
    store *store;
    cache cache;
    builders *builders;
    upkeep upkeep;
    metrics metrics;
    events events;
    text news;                  /* the events of the open transaction, which the store's lock guards */
    pthread_mutex_t announcing; /* keeps events in the order of their transactions */
    pthread_mutex_t loading;    /* held while something is read into the cache, so that it is read once */
    allowance build_memory, request_memory;
    atomic_bool stopping;
    atomic_uint job_changes;
    void (*wake)(void *listener); /* called on any thread when job_changes has risen, or there are events */
    void *listener;
    budget bookkeeping;
} service;

/* `memory` is in bytes. The service must not move afterwards. */
void service_init(service *service, size_t memory, double keep_seconds);

/* Opens the store, and takes up the jobs that a stop or a crash cut short. It starts no thread. */
bool service_open(service *service, const char *directory, error *err);

/* After its threads have stopped, and also if it was never opened. */
void service_close(service *service);

/* Ends a transaction that may have added or ended jobs or removed claims: clears away what nobody wants any
 * more, commits, and tells the builders, the requests that wait and those who listen for events. */
bool service_commit(service *service, error *err);
