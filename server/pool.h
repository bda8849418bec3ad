/* Threads that run exchanges, in the order that they were given. */
#pragma once

#include "server/exchange.h"

typedef struct {
    exchange *first, *last;
    size_t count;
} exchange_queue;

void exchange_queue_push(exchange_queue *queue, exchange *exchange);

/* NULL if it is empty. */
exchange *exchange_queue_pop(exchange_queue *queue);

typedef struct {
    service *service;
    void (*finished)(void *listener, exchange *exchange); /* called on the worker's thread */
    void *listener;
    int niceness; /* by which its threads give way to others */
    size_t most_queued;
    _Atomic uint64_t *depth; /* where it shows the length of its queue */
                             /* The rest is the pool's own. */
    pthread_mutex_t mutex;
    pthread_cond_t ready;
    exchange_queue queue;
    bool stopping;
    pthread_t *threads;
    size_t thread_count;
} pool;

/* The first six fields are set, and the rest zero. Call pool_stop even if this fails. */
bool pool_start(pool *pool, size_t threads, error *err);

/* False if the queue is full. */
bool pool_submit(pool *pool, exchange *exchange);

/* Takes from the queue those whose `wake_at` has come, or whose budget has stopped. */
exchange_queue pool_take_overdue(pool *pool, int64_t now);

/* Runs what is queued, and then ends the threads. */
void pool_stop(pool *pool);
