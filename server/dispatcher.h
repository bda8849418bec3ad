/* Moves exchanges between the loop and the workers, and holds those that wait for a job, which then cost
 * no thread. Everything here is called on the loop thread. */
#pragma once

#include "server/pool.h"

#include <uv.h>

typedef struct {
    service *service;
    void (*replied)(void *listener, exchange *exchange); /* its reply is ready */
    void (*flush)(void *listener);                       /* after a run of those */
    void *listener;
    /* The rest is the dispatcher's own. */
    pool quick, slow, search;
    uv_async_t wake;
    uv_timer_t alarm;
    pthread_mutex_t mutex; /* guards `returned` */
    exchange_queue returned, waiting;
} dispatcher;

/* The first four fields are set, and the rest zero. Sets the service's `wake`. */
bool dispatcher_start(dispatcher *dispatcher, uv_loop_t *loop, size_t workers, size_t most_queued,
                      error *err);

/* Hands the exchange to the workers of its lane. False if they are overloaded, and it has been refused. */
bool dispatcher_submit(dispatcher *dispatcher, exchange *exchange);

/* Has the waiting exchanges looked at again, after one was cancelled or the daemon began to stop. */
void dispatcher_nudge(dispatcher *dispatcher);

/* Has the searches whose time ran out in the queue answered now, and not when a worker is free. */
void dispatcher_hurry(dispatcher *dispatcher);

/* Ends the workers. No exchange may be under way, and no other thread may call the service's `wake`. */
void dispatcher_stop(dispatcher *dispatcher);
