#include "server/http.h"

#include "api/json_write.h"
#include "base/clock.h"
#include "server/routes/routes.h"

#include <inttypes.h>

#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    IDLE_SECONDS = 120,
    WATCH_MS = 100,
    DRAIN_SECONDS = 20,
    SPARE_DESCRIPTORS = 64,
    MOST_CONNECTIONS = 16384
};

/* An exchange on its connection. */
struct visit {
    exchange exchange; /* first, so that one can be cast to the other */
    struct MHD_Connection *connection;
    enum { RECEIVING, REFUSED, ACCEPTED } stage;
    size_t bytes_seen;
    visit *older, *newer; /* among those that are away */
};

static bool add_headers(struct MHD_Response *response, const exchange *exchange) {
    char tag[32] = "";
    if (exchange->revision > 0)
        snprintf(tag, sizeof tag, "\"%" PRId64 "\"", exchange->revision);
    const char *const headers[][2] = {
        {"Content-Type", exchange->status == 204 ? "" : exchange->content_type},
        {"X-Content-Type-Options", "nosniff"},
        {"Content-Security-Policy",
         strcmp(exchange->content_type, JSON_TYPE) == 0 ? "" : "default-src 'none'"},
        {"ETag", tag},
        {"Allow", exchange->allowed},
        {"Location", exchange->location},
        {"Retry-After", exchange->status == 503 ? "1" : ""},
    };
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        if (headers[i][1][0] && MHD_add_response_header(response, headers[i][0], headers[i][1]) != MHD_YES)
            return false;
    return true;
}

static enum MHD_Result send_reply(visit *visit) {
    exchange *exchange = &visit->exchange;
    struct MHD_Response *response =
        exchange->reply.failed ? NULL
                               : MHD_create_response_from_buffer(exchange->reply.size, exchange->reply.bytes,
                                                                 MHD_RESPMEM_PERSISTENT);
    if (!response)
        return MHD_NO;
    enum MHD_Result result = add_headers(response, exchange)
                                 ? MHD_queue_response(visit->connection, (unsigned)exchange->status, response)
                                 : MHD_NO;
    MHD_destroy_response(response);
    return result;
}

static void refuse(visit *visit, const error *err) {
    visit->stage = REFUSED;
    text_free(&visit->exchange.body);
    exchange_refuse(&visit->exchange, err);
}

static bool check_size(const exchange *exchange, size_t bytes, error *err) {
    return bytes <= exchange->route->most_bytes ||
           fail(err, ERROR_TOO_LARGE, "the body is larger than this route's limit of %zu MiB",
                exchange->route->most_bytes >> 20);
}

static enum MHD_Result add_option(void *into, enum MHD_ValueKind kind, const char *key, const char *value) {
    (void)kind;
    return !key[0] || options_add(into, key, value) ? MHD_YES : MHD_NO;
}

/* A reply at this point closes the connection, so only a body that is too large gets one yet. */
static enum MHD_Result begin(http *http, struct MHD_Connection *connection, const char *path,
                             const char *method, void **state) {
    visit *visit = *state = calloc(1, sizeof *visit);
    if (!visit)
        return MHD_NO;
    exchange *exchange = &visit->exchange;
    visit->connection = connection;
    exchange->budget.memory = &http->service->request_memory;
    exchange->body.budget = exchange->reply.budget = &exchange->budget;
    exchange->if_match = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "If-Match");
    const char *length = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Content-Length");
    size_t announced = length ? strtoull(length, NULL, 10) : 0;
    error err;
    if (routes_match(exchange, method, path, &err) && check_size(exchange, announced, &err) &&
        (MHD_get_connection_values(connection, MHD_GET_ARGUMENT_KIND, add_option, &exchange->options) <=
             MOST_OPTIONS ||
         fail(&err, ERROR_TOO_LARGE, "the query string has more options than the limit of %d", MOST_OPTIONS)))
        return MHD_YES;
    refuse(visit, &err);
    return announced > MOST_BODY_BYTES ? send_reply(visit) : MHD_YES;
}

/* No reply can be sent in the middle of a body, so the rest of a refused one is read and thrown away. */
static enum MHD_Result receive(visit *visit, const char *bytes, size_t size) {
    exchange *exchange = &visit->exchange;
    visit->bytes_seen += size;
    if (visit->stage == REFUSED)
        return visit->bytes_seen <= 2 * (size_t)MOST_SCENE_BYTES ? MHD_YES : MHD_NO;
    text_append(&exchange->body, bytes, size);
    error err;
    if (!check_size(exchange, visit->bytes_seen, &err) ||
        !(!exchange->body.failed ||
          fail(&err, ERROR_OVERLOADED, "there is no memory for this body now: try again shortly")))
        refuse(visit, &err);
    return MHD_YES;
}

/* A suspended connection is not polled, so nothing else would notice that its client has gone. */
static void on_watch(uv_timer_t *timer) {
    http *http = timer->data;
    int64_t now = clock_now();
    for (visit *visit = http->away; visit; visit = visit->older) {
        if (now - visit->exchange.received < WATCH_MS * MILLISECOND)
            continue;
        if (client_has_gone(visit->connection) || (http->stop_by && now > http->stop_by))
            budget_stop(&visit->exchange.budget, BUDGET_CANCELLED);
    }
    if (!http->away && !http->stop_by)
        uv_timer_stop(timer);
    dispatcher_nudge(&http->dispatcher);
}

static void send_away(http *http, visit *visit) {
    MHD_suspend_connection(visit->connection);
    visit->older = http->away;
    if (http->away)
        http->away->newer = visit;
    http->away = visit;
    if (!uv_is_active((uv_handle_t *)&http->watch))
        uv_timer_start(&http->watch, on_watch, WATCH_MS, WATCH_MS);
}

static void on_replied(void *listener, exchange *exchange) {
    http *http = listener;
    visit *visit = (struct visit *)exchange;
    *(visit->newer ? &visit->newer->older : &http->away) = visit->older;
    if (visit->older)
        visit->older->newer = visit->newer;
    MHD_resume_connection(visit->connection);
}

static enum MHD_Result accept_request(http *http, visit *visit) {
    exchange *exchange = &visit->exchange;
    visit->stage = ACCEPTED;
    http->unanswered++;
    exchange->received = clock_now();
    exchange->lane = exchange->route->lane;
    error err;
    if (exchange->lane == LANE_LOOP) {
        exchange_run(exchange, http->service, NULL);
        if (exchange->outcome == OUTCOME_STREAM)
            return streams_add(&http->streams, visit->connection);
    } else if (http->stop_by && exchange->received > http->stop_by - (DRAIN_SECONDS - 1) * SECOND) {
        error_set(&err, ERROR_OVERLOADED, "the daemon is stopping");
        exchange_refuse(exchange, &err);
    } else if (dispatcher_submit(&http->dispatcher, exchange)) {
        send_away(http, visit);
        return MHD_YES;
    }
    return send_reply(visit);
}

static enum MHD_Result on_request(void *listener, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *bytes, size_t *size,
                                  void **state) {
    (void)version;
    visit *visit = *state;
    if (!visit)
        return begin(listener, connection, path, method, state);
    if (*size == 0)
        return visit->stage == RECEIVING ? accept_request(listener, visit) : send_reply(visit);
    size_t taken = *size;
    *size = 0;
    return receive(visit, bytes, taken);
}

static void on_completed(void *listener, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode why) {
    (void)connection, (void)why;
    visit *visit = *state;
    if (!visit)
        return;
    ((http *)listener)->unanswered -= visit->stage == ACCEPTED;
    text_free(&visit->exchange.body);
    text_free(&visit->exchange.reply);
    free(visit);
}

/* At the connection limit the library stops listening, and starts again only in the run after a close. */
static void on_connection(void *listener, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode what) {
    (void)connection, (void)state;
    ((http *)listener)->run_again |= what == MHD_CONNECTION_NOTIFY_CLOSED;
}

/* An escaped NUL would cut a name short unseen. As another control character, it is refused. */
static size_t unescape(void *unused, struct MHD_Connection *connection, char *text) {
    (void)unused, (void)connection;
    size_t size = MHD_http_unescape(text);
    for (char *nul; (nul = memchr(text, '\0', size));)
        *nul = '\x1a';
    return size;
}

static void on_timer(uv_timer_t *timer);

static void run(void *listener) {
    http *http = listener;
    streams_review(&http->streams, http->stop_by != 0);
    MHD_UNSIGNED_LONG_LONG delay = 0;
    bool timed = false;
    /* Work that is ready is done now, a few rounds at most: a timer of 0 would starve the loop. */
    for (int round = 0; round < 4 && (round == 0 || (timed && delay == 0)); round++) {
        http->run_again = false;
        MHD_run(http->daemon);
        timed = MHD_get_timeout(http->daemon, &delay) == MHD_YES || http->run_again;
        delay = http->run_again ? 0 : delay;
    }
    if (timed && delay == 0)
        dispatcher_nudge(&http->dispatcher); /* comes back here after the loop's next turn */
    else if (timed)
        uv_timer_start(&http->timer, on_timer, delay, 0);
    if (http->stop_by && !http->away && !streams_any_asleep(&http->streams) &&
        (http->unanswered == 0 || clock_now() > http->stop_by))
        uv_stop(http->timer.loop);
}

static void on_timer(uv_timer_t *timer) {
    run(timer->data);
}

static void on_ready(uv_poll_t *poll, int status, int events) {
    (void)status, (void)events;
    run(poll->data);
}

static unsigned connection_limit(void) {
    struct rlimit files = {1024, 1024};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max < MOST_CONNECTIONS + SPARE_DESCRIPTORS
                         ? files.rlim_max
                         : MOST_CONNECTIONS + SPARE_DESCRIPTORS;
    if (setrlimit(RLIMIT_NOFILE, &files) != 0)
        getrlimit(RLIMIT_NOFILE, &files);
    return (unsigned)(files.rlim_cur > 2 * (rlim_t)SPARE_DESCRIPTORS ? files.rlim_cur - SPARE_DESCRIPTORS
                                                                     : files.rlim_cur / 2);
}

bool http_start(http *http, service *service, uv_loop_t *loop, int socket, size_t workers, error *err) {
    http->service = service;
    http->dispatcher = (dispatcher){service, on_replied, run, http};
    http->daemon = MHD_start_daemon(
        MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, http, MHD_OPTION_LISTEN_SOCKET,
        socket, MHD_OPTION_NOTIFY_COMPLETED, on_completed, http, MHD_OPTION_NOTIFY_CONNECTION, on_connection,
        http, MHD_OPTION_CONNECTION_LIMIT, connection_limit(), MHD_OPTION_UNESCAPE_CALLBACK, unescape, NULL,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    if (!http->daemon ||
        uv_poll_init(loop, &http->poll,
                     MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd) != 0 ||
        uv_timer_init(loop, &http->timer) != 0 || uv_timer_init(loop, &http->watch) != 0 ||
        uv_poll_start(&http->poll, UV_READABLE, on_ready) != 0)
        return fail(err, ERROR_OVERLOADED, "cannot start the HTTP server");
    http->poll.data = http->timer.data = http->watch.data = http;
    streams_start(&http->streams, &service->events, loop, run, http);
    return dispatcher_start(&http->dispatcher, loop, workers, err);
}

void http_drain(http *http) {
    if (http->stop_by)
        return;
    http->service->stopping = true;
    http->stop_by = clock_now() + DRAIN_SECONDS * SECOND;
    run(http);
    MHD_socket socket = MHD_quiesce_daemon(http->daemon);
    if (socket != MHD_INVALID_SOCKET)
        close(socket);
    uv_timer_start(&http->watch, on_watch, 0, WATCH_MS);
}

void http_free(http *http) {
    dispatcher_stop(&http->dispatcher);
    if (uv_is_active((uv_handle_t *)&http->poll))
        uv_poll_stop(&http->poll);
    if (http->daemon)
        MHD_stop_daemon(http->daemon);
}
