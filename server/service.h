/* The state that the daemon's threads share. Locks are taken in this order: loading, the store,
 * announcing, the builders, the cache, the events. */
#pragma once

#include "server/cache.h"
#include "server/events.h"
#include "storage/store.h"

typedef struct builders builders;
typedef struct lapses lapses;

typedef struct {
    store *store;
    cache cache;
    builders *builders;
    lapses *lapses;
    events events;
    text news;                  /* the events of the open transaction, which the store's lock guards */
    pthread_mutex_t announcing; /* keeps events in the order of their transactions */
    pthread_mutex_t loading;    /* held while something is read into the cache, so that it is read once */
    allowance build_memory, request_memory;
    atomic_bool stopping;
    atomic_uint job_changes;
    void (*wake)(void *listener); /* called on any thread when job_changes has risen, or there are events */
    void *listener;
} service;

/* Ends a transaction that may have added or ended jobs or removed claims: clears away what nobody wants any
 * more, commits, and tells the builders, the requests that wait and those who listen for events. */
bool service_commit(service *service, error *err);
