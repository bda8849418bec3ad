#include "server/daemon.h"

#include "server/builders.h"
#include "server/closures.h"
#include "server/http.h"
#include "server/listener.h"
#include "server/log.h"
#include "server/seed.h"
#include "storage/jobs.h"

#include <malloc.h>
#include <unistd.h>

/* Requests keep this much even under a low limit, so that the daemon can still be asked what went wrong. */
#define LEAST_REQUEST_MEMORY ((size_t)256 << 20)

typedef struct {
    service service;
    uv_loop_t loop;
    http http;
    lapses lapses;
    budget bookkeeping;
    uv_signal_t signals[2];
} running;

static void on_signal(uv_signal_t *handle, int number) {
    log_info("stopping on %s", number == SIGTERM ? "SIGTERM" : "SIGINT");
    http_drain(handle->data);
}

static bool catch_signals(running *self, error *err) {
    const int numbers[] = {SIGTERM, SIGINT};
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a write past a size limit then fails as on a full disk */
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        if (uv_signal_init(&self->loop, &self->signals[i]) != 0 ||
            uv_signal_start(&self->signals[i], on_signal, numbers[i]) != 0)
            return fail(err, ERROR_OVERLOADED, "cannot catch signals");
        self->signals[i].data = &self->http;
    }
    return true;
}

static bool open_store(service *service, const char *directory, error *err) {
    service->store = store_open(directory, err);
    if (!service->store)
        return false;
    store_begin(service->store);
    store_requeue_jobs(service->store);
    store_watch_jobs(service->store);
    return store_end(service->store, err);
}

static bool start(running *self, const daemon_settings *settings, error *err) {
    service *service = &self->service;
    listener listener;
    if (!listener_open(&listener, settings->listen, !settings->no_auth, err))
        return false;
    if (!open_store(service, settings->data, err)) {
        close(listener.socket);
        return false;
    }
    if (!http_start(&self->http, service, &self->loop, listener.socket, settings->workers, err) ||
        !catch_signals(self, err) || !builders_start(service, err) ||
        !lapses_start(&self->lapses, service, err) || (settings->demo && !seed_demo(service, err)))
        return false;
    log_info("cairn %s keeps its data in %s, with %zu workers", CAIRN_VERSION, settings->data,
             settings->workers);
    printf("listening on http://%s\n", listener.address);
    fflush(stdout);
    return true;
}

static void close_handle(uv_handle_t *handle, void *unused) {
    (void)unused;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

static void finish(running *self) {
    lapses_stop(&self->lapses);
    builders_stop(self->service.builders);
    http_free(&self->http);
    uv_walk(&self->loop, close_handle, NULL);
    while (uv_loop_close(&self->loop) == UV_EBUSY)
        uv_run(&self->loop, UV_RUN_NOWAIT);
    builders_free(self->service.builders);
    cache_drop(&self->service.cache, "");
    events_free(&self->service.events);
    store_close(self->service.store);
}

bool daemon_run(const daemon_settings *settings, error *err) {
#ifdef M_MMAP_THRESHOLD
    /* Left to itself, glibc raises this after a build and then keeps what later builds free. */
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
    mallopt(M_TRIM_THRESHOLD, 4 << 20);
#endif
    size_t request_memory = settings->memory > LEAST_REQUEST_MEMORY ? settings->memory : LEAST_REQUEST_MEMORY;
    running self = {.service = {.cache = {.mutex = PTHREAD_MUTEX_INITIALIZER, .limit = settings->memory},
                                .events.mutex = PTHREAD_MUTEX_INITIALIZER,
                                .announcing = PTHREAD_MUTEX_INITIALIZER,
                                .loading = PTHREAD_MUTEX_INITIALIZER,
                                .build_memory.limit = settings->memory,
                                .request_memory.limit = request_memory}};
    self.service.news.budget = &self.bookkeeping;
    self.service.lapses = &self.lapses;
    if (uv_loop_init(&self.loop) != 0)
        return fail(err, ERROR_OVERLOADED, "cannot set up the event loop");
    bool started = start(&self, settings, err);
    if (started)
        uv_run(&self.loop, UV_RUN_DEFAULT);
    finish(&self);
    return started;
}
