#include "server/daemon.h"

#include "base/clock.h"
#include "server/builders.h"
#include "server/http/http.h"
#include "server/http/listener.h"
#include "server/seed.h"

#include <malloc.h>
#include <unistd.h>

typedef struct {
    service service;
    uv_loop_t loop;
    http http;
    doorkeeper doorkeeper;
    uv_signal_t signals[3];
} running;

static void on_signal(uv_signal_t *handle, int number) {
    running *self = handle->data;
    if (number == SIGHUP) {
        doorkeeper_reread(&self->doorkeeper, &self->loop);
        return;
    }
    log_info("stopping on %s", number == SIGTERM ? "SIGTERM" : "SIGINT");
    http_drain(&self->http);
}

static bool catch_signals(running *self, error *err) {
    const int numbers[COUNT_OF(self->signals)] = {SIGTERM, SIGINT, SIGHUP};
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a write past a size limit then fails as on a full disk */
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        if (uv_signal_init(&self->loop, &self->signals[i]) != 0 ||
            uv_signal_start(&self->signals[i], on_signal, numbers[i]) != 0)
            return fail(err, ERROR_OVERLOADED, "cannot catch signals");
        self->signals[i].data = self;
    }
    return true;
}

static bool start(running *self, const daemon_settings *settings, error *err) {
    service *service = &self->service;
    http_settings web = {&self->doorkeeper, .workers = settings->workers, .queue = settings->queue,
                         .patience = (int64_t)(settings->client_seconds * SECOND)};
    listener listener;
    self->doorkeeper = (doorkeeper){settings->tokens,  settings->allowed_origins,  settings->tls_certificate,
                                    settings->tls_key, .reread = http_end_streams, .listener = &self->http};
    if (!catch_signals(self, err) || !doorkeeper_open(&self->doorkeeper, err) ||
        !listener_open(&listener, settings->listen, !settings->no_auth && !settings->tokens, err))
        return false;
    self->doorkeeper.on_loopback = listener.on_loopback;
    if (!service_open(service, settings->data, err)) {
        close(listener.socket);
        return false;
    }
    if (!http_start(&self->http, service, &self->loop, listener.socket, &web, err) ||
        !builders_start(service->builders, err) || !upkeep_start(&service->upkeep, err) ||
        (settings->demo && !seed_demo(service, err)))
        return false;
    log_info("cairn %s keeps its data in %s, with %zu workers", CAIRN_VERSION, settings->data,
             settings->workers);
    if (!listener.on_loopback && !(settings->tokens && settings->tls_key))
        log_warning(settings->tokens ? "without TLS, tokens cross the network in the clear"
                                     : "anyone who can connect may change the maps");
    printf("listening on http%s://%s\n", settings->tls_key ? "s" : "", listener.address);
    fflush(stdout);
    return true;
}

static void close_handle(uv_handle_t *handle, void *unused) {
    (void)unused;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

static void finish(running *self) {
    self->service.stopping = true;
    upkeep_stop(&self->service.upkeep);
    builders_stop(self->service.builders);
    http_free(&self->http);
    uv_walk(&self->loop, close_handle, NULL);
    while (uv_loop_close(&self->loop) == UV_EBUSY)
        uv_run(&self->loop, UV_RUN_NOWAIT);
    service_close(&self->service);
    doorkeeper_close(&self->doorkeeper);
}

bool daemon_run(const daemon_settings *settings, error *err) {
#ifdef M_MMAP_THRESHOLD
    /* Left to itself, glibc raises this after a build and then keeps what later builds free. */
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
    mallopt(M_TRIM_THRESHOLD, 4 << 20);
#endif
    running self = {0};
    service_init(&self.service, settings->memory, settings->keep_seconds);
    if (uv_loop_init(&self.loop) != 0)
        return fail(err, ERROR_OVERLOADED, "cannot set up the event loop");
    log_start(settings->log_level);
    bool started = start(&self, settings, err);
    if (started)
        uv_run(&self.loop, UV_RUN_DEFAULT);
    finish(&self);
    log_stop();
    return started;
}
