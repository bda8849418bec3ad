#include "server/pool.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

void exchange_queue_push(exchange_queue *queue, exchange *exchange) {
    exchange->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = exchange;
    queue->last = exchange;
    queue->count++;
}

exchange *exchange_queue_pop(exchange_queue *queue) {
    exchange *first = queue->first;
    if (first) {
        queue->first = first->next;
        queue->count--;
    }
    return first;
}

/* NULL when the pool stops. */
static exchange *next_exchange(pool *pool) {
    pthread_mutex_lock(&pool->mutex);
    while (!pool->queue.first && !pool->stopping)
        pthread_cond_wait(&pool->ready, &pool->mutex);
    exchange *next = exchange_queue_pop(&pool->queue);
    *pool->depth = pool->queue.count;
    pthread_mutex_unlock(&pool->mutex);
    return next;
}

static void *run_worker(void *argument) {
    pool *pool = argument;
    if (pool->niceness > 0)
        setpriority(PRIO_PROCESS, (id_t)gettid(), getpriority(PRIO_PROCESS, 0) + pool->niceness);
    budget idle = {.memory = &pool->service->request_memory};
    workspace work = {.arena = arena_make(&idle)};
    for (exchange *exchange; (exchange = next_exchange(pool));) {
        work.arena.budget = &exchange->budget;
        exchange_run(exchange, pool->service, &work);
        arena_rewind(&work.arena, (arena_mark){0});
        pool->finished(pool->listener, exchange);
    }
    workspace_free(&work);
    return NULL;
}

bool pool_start(pool *pool, size_t threads, error *err) {
    pthread_mutex_init(&pool->mutex, NULL);
    pthread_cond_init(&pool->ready, NULL);
    pool->threads = calloc(threads, sizeof *pool->threads);
    for (; pool->thread_count < threads; pool->thread_count++)
        if (!pool->threads || pthread_create(&pool->threads[pool->thread_count], NULL, run_worker, pool) != 0)
            return fail(err, ERROR_OVERLOADED, "cannot start %zu threads", threads);
    return true;
}

bool pool_submit(pool *pool, exchange *exchange) {
    pthread_mutex_lock(&pool->mutex);
    bool has_room = pool->queue.count < pool->most_queued;
    if (has_room)
        exchange_queue_push(&pool->queue, exchange);
    *pool->depth = pool->queue.count;
    pthread_mutex_unlock(&pool->mutex);
    pthread_cond_signal(&pool->ready);
    return has_room;
}

exchange_queue pool_take_overdue(pool *pool, int64_t now) {
    exchange_queue overdue = {0}, kept = {0};
    pthread_mutex_lock(&pool->mutex);
    for (exchange *next; (next = exchange_queue_pop(&pool->queue));)
        exchange_queue_push(now >= next->wake_at || budget_stopped(&next->budget) ? &overdue : &kept, next);
    pool->queue = kept;
    *pool->depth = kept.count;
    pthread_mutex_unlock(&pool->mutex);
    return overdue;
}

void pool_stop(pool *pool) {
    if (!pool->threads)
        return;
    pthread_mutex_lock(&pool->mutex);
    pool->stopping = true;
    pthread_cond_broadcast(&pool->ready);
    pthread_mutex_unlock(&pool->mutex);
    while (pool->thread_count > 0)
        pthread_join(pool->threads[--pool->thread_count], NULL);
    free(pool->threads);
    pool->threads = NULL;
}
