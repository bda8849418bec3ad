/* The state that the daemon's threads share. Locks are taken in this order: loading, the store, the
 * builders, the cache. */
#pragma once

#include "server/cache.h"
#include "storage/store.h"

typedef struct builders builders;

typedef struct {
    store *store;
    cache cache;
    builders *builders;
    pthread_mutex_t loading; /* held while something is read into the cache, so that it is read once */
    allowance build_memory, request_memory;
    atomic_bool stopping;
    atomic_uint job_changes;
    void (*wake)(void *listener); /* called on any thread when job_changes has risen */
    void *listener;
} service;

/* Ends a transaction that may have added or ended jobs or removed claims: clears away what nobody wants any
 * more, commits, and tells the builders and the requests that wait. */
bool service_commit(service *service, error *err);
