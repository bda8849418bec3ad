#include "server/http/http.h"

#include "base/clock.h"
#include "server/http/requests.h"

#include <gnutls/abstract.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SPARE_DESCRIPTORS = 64, MOST_CONNECTIONS = 16384, MOST_IDLE_RUNS = 16 };

/* At the connection limit the library stops listening, and starts again only in the run after a close. */
static void on_connection(void *listener, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode what) {
    http *http = listener;
    http->run_again |= what == MHD_CONNECTION_NOTIFY_CLOSED;
    if (what == MHD_CONNECTION_NOTIFY_STARTED)
        connection_opened(&http->connections, connection, http->doorkeeper->certificate, state);
    else
        connection_closed(&http->connections, state);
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
    /* A half-done TLS handshake asks for that again and again, with nothing to do. */
    http->idle_runs = timed && delay == 0 && !http->run_again ? http->idle_runs + 1 : 0;
    if (timed && delay == 0 && !(http->doorkeeper->certificate && http->idle_runs > MOST_IDLE_RUNS))
        dispatcher_nudge(&http->dispatcher); /* comes back here after the loop's next turn */
    else if (timed)
        uv_timer_start(&http->timer, on_timer, delay ? delay : 1, 0);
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

/* The library wants a source of certificates, but is never asked: each connection is lent one as it opens. */
static int no_certificate(gnutls_session_t session, const gnutls_datum_t *authorities, int authority_count,
                          const gnutls_pk_algorithm_t *algorithms, int algorithm_count,
                          gnutls_pcert_st **chain, unsigned *length, gnutls_privkey_t *key) {
    (void)session, (void)authorities, (void)authority_count, (void)algorithms, (void)algorithm_count;
    *chain = NULL, *length = 0, *key = NULL;
    return -1;
}

static struct MHD_Daemon *start_library(http *http, int socket, const http_settings *settings) {
    bool tls = http->doorkeeper->certificate != NULL;
    const struct MHD_OptionItem secure[] = {
        {MHD_OPTION_HTTPS_CERT_CALLBACK, 0, __extension__(void *) no_certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"},
        {MHD_OPTION_END}};
    unsigned stall_seconds = (unsigned)(4 * settings->patience / SECOND) + 30; /* beyond the events' pulse */
    return MHD_start_daemon(MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | (tls ? MHD_USE_TLS : 0), 0, NULL, NULL,
                            on_request, http, MHD_OPTION_LISTEN_SOCKET, socket, MHD_OPTION_NOTIFY_COMPLETED,
                            on_completed, http, MHD_OPTION_NOTIFY_CONNECTION, on_connection, http,
                            MHD_OPTION_CONNECTION_LIMIT, connection_limit(), MHD_OPTION_UNESCAPE_CALLBACK,
                            unescape, NULL, MHD_OPTION_CONNECTION_TIMEOUT, stall_seconds, MHD_OPTION_ARRAY,
                            tls ? secure : secure + 2, MHD_OPTION_END);
}

bool http_start(http *http, service *service, uv_loop_t *loop, int socket, const http_settings *settings,
                error *err) {
    http->service = service;
    http->doorkeeper = settings->doorkeeper;
    http->dispatcher = (dispatcher){service, on_replied, run, http};
    http->connections = (connections){settings->patience, &service->metrics};
    http->daemon = start_library(http, socket, settings);
    if (!http->daemon ||
        uv_poll_init(loop, &http->poll,
                     MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd) != 0 ||
        !connections_start(&http->connections, loop) || uv_timer_init(loop, &http->timer) != 0 ||
        uv_timer_init(loop, &http->watch) != 0 || uv_poll_start(&http->poll, UV_READABLE, on_ready) != 0)
        return fail(err, ERROR_OVERLOADED, "cannot start the HTTP server");
    http->poll.data = http->timer.data = http->watch.data = http;
    streams_start(&http->streams, &service->events, loop, run, http);
    return dispatcher_start(&http->dispatcher, loop, settings->workers, settings->queue, err);
}

void http_end_streams(void *server) {
    http *http = server;
    if (!http->daemon)
        return;
    streams_drop_all(&http->streams);
    run(http);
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
    requests_watch(http);
}

void http_free(http *http) {
    dispatcher_stop(&http->dispatcher);
    if (uv_is_active((uv_handle_t *)&http->poll))
        uv_poll_stop(&http->poll);
    if (http->daemon)
        MHD_stop_daemon(http->daemon);
    http->daemon = NULL;
}
