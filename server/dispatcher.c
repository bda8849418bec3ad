#include "server/dispatcher.h"

#include "base/clock.h"

/* Enough that one large upload does not hold up the small writes. */
enum { SLOW_WORKERS = 4 };

/* Searches share the cores, so that a short one need not wait for a hopeless one. They give way to queries
 * on roadmaps, and builds give way to them. */
enum { SEARCHES_PER_WORKER = 4, SEARCH_NICENESS = 5 };

static void wake(void *listener) {
    uv_async_send(&((dispatcher *)listener)->wake);
}

static void finished(void *listener, exchange *exchange) {
    dispatcher *self = listener;
    pthread_mutex_lock(&self->mutex);
    exchange_queue_push(&self->returned, exchange);
    pthread_mutex_unlock(&self->mutex);
    wake(self);
}

bool dispatcher_submit(dispatcher *self, exchange *exchange) {
    pool *lane = exchange->lane == LANE_QUICK  ? &self->quick
                 : exchange->lane == LANE_SLOW ? &self->slow
                                               : &self->search;
    if (pool_submit(lane, exchange))
        return true;
    error err;
    error_set(&err, ERROR_OVERLOADED, "the queue of requests is full: try again shortly, or raise --workers");
    exchange_refuse(exchange, &err);
    return false;
}

static void run_again(dispatcher *self, exchange *exchange) {
    if (!dispatcher_submit(self, exchange))
        self->replied(self->listener, exchange);
}

static void on_alarm(uv_timer_t *alarm) {
    wake(alarm->data);
}

static void review_waiting(dispatcher *self) {
    exchange_queue waiting = self->waiting;
    self->waiting = (exchange_queue){0};
    int64_t now = clock_now(), soonest = INT64_MAX;
    for (exchange *exchange; (exchange = exchange_queue_pop(&waiting));) {
        if (now >= exchange->wake_at || exchange->job_changes != self->service->job_changes ||
            self->service->stopping || budget_stopped(&exchange->budget)) {
            run_again(self, exchange);
        } else {
            soonest = exchange->wake_at < soonest ? exchange->wake_at : soonest;
            exchange_queue_push(&self->waiting, exchange);
        }
    }
    if (self->waiting.first)
        uv_timer_start(&self->alarm, on_alarm, (uint64_t)((soonest - now) / MILLISECOND) + 1, 0);
}

static void on_wake(uv_async_t *handle) {
    dispatcher *self = handle->data;
    pthread_mutex_lock(&self->mutex);
    exchange_queue returned = self->returned;
    self->returned = (exchange_queue){0};
    pthread_mutex_unlock(&self->mutex);
    for (exchange *exchange; (exchange = exchange_queue_pop(&returned));) {
        if (exchange->outcome == OUTCOME_REPLY)
            self->replied(self->listener, exchange);
        else if (exchange->outcome == OUTCOME_AGAIN)
            run_again(self, exchange);
        else
            exchange_queue_push(&self->waiting, exchange);
    }
    if (self->waiting.first)
        review_waiting(self);
    self->service->metrics.queued[LANE_LOOP] = self->waiting.count;
    self->flush(self->listener);
}

bool dispatcher_start(dispatcher *self, uv_loop_t *loop, size_t workers, size_t most_queued, error *err) {
    pthread_mutex_init(&self->mutex, NULL);
    if (uv_async_init(loop, &self->wake, on_wake) != 0 || uv_timer_init(loop, &self->alarm) != 0)
        return fail(err, ERROR_OVERLOADED, "cannot set up the event loop");
    self->wake.data = self->alarm.data = self->service->listener = self;
    self->service->wake = wake;
    self->quick = self->slow = self->search =
        (pool){self->service, finished, self, .most_queued = most_queued};
    self->quick.depth = &self->service->metrics.queued[LANE_QUICK];
    self->slow.depth = &self->service->metrics.queued[LANE_SLOW];
    self->search.depth = &self->service->metrics.queued[LANE_SEARCH];
    self->search.niceness = SEARCH_NICENESS;
    return pool_start(&self->quick, workers, err) && pool_start(&self->slow, SLOW_WORKERS, err) &&
           pool_start(&self->search, workers * SEARCHES_PER_WORKER, err);
}

void dispatcher_nudge(dispatcher *self) {
    wake(self);
}

void dispatcher_hurry(dispatcher *self) {
    exchange_queue overdue = pool_take_overdue(&self->search, clock_now());
    for (exchange *exchange; (exchange = exchange_queue_pop(&overdue));) {
        exchange->lane = LANE_QUICK;
        exchange->overdue = true;
        run_again(self, exchange);
    }
}

void dispatcher_stop(dispatcher *self) {
    pool_stop(&self->quick);
    pool_stop(&self->slow);
    pool_stop(&self->search);
}
