#include "server/http/requests.h"

#include "base/clock.h"

#include <stdlib.h>

enum { WATCH_MS = 100 };

/* A refused body that is no larger than this is read to its end, so that the connection can be used again. */
enum { MOST_DISCARDED = 1 << 20 };

static enum MHD_Result send_reply(http *http, visit *visit) {
    const text *reply = &visit->exchange.reply;
    visit_record(visit, &http->service->metrics);
    connection_expect_bytes(&http->connections, visit->connection, clock_now(), reply->size);
    return visit_respond(visit, reply->failed ? NULL
                                              : MHD_create_response_from_buffer(reply->size, reply->bytes,
                                                                                MHD_RESPMEM_PERSISTENT));
}

static void refuse(visit *visit, const error *err) {
    visit->stage = ANSWERED_EARLY;
    text_free(&visit->exchange.body);
    exchange_refuse(&visit->exchange, err);
}

/* A reply at this point closes the connection, and a client that is still sending may miss it. So it is given
 * only to one that waits to be told to go on, or whose body no route would take. */
static enum MHD_Result begin(http *http, struct MHD_Connection *connection, const char *path,
                             const char *method, void **state) {
    visit *visit = *state = calloc(1, sizeof *visit);
    if (!visit)
        return MHD_NO;
    exchange *exchange = &visit->exchange;
    visit->connection = connection;
    visit->method = method;
    visit->path = path;
    visit->began = exchange->received = clock_now();
    exchange->budget.memory = &http->service->request_memory;
    exchange->body.budget = exchange->reply.budget = &exchange->budget;
    connection_expect_bytes(&http->connections, connection, visit->began, 0);
    error err;
    if (visit_admit(visit, http->doorkeeper, &err))
        return MHD_YES;
    refuse(visit, &err);
    bool waits = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Expect") != NULL;
    return visit_announced_size(visit) > (waits ? MOST_DISCARDED : MOST_BODY_BYTES) ? send_reply(http, visit)
                                                                                    : MHD_YES;
}

/* Others keep none, or anyone could fill the requests' memory through a route that needs no token. */
static bool takes_body(const route *route) {
    return strcmp(route->method, "POST") == 0 || strcmp(route->method, "PUT") == 0;
}

/* No reply can be sent in the middle of a body, so the rest of a refused one is read and thrown away. It
 * earns its sender no more time. */
static enum MHD_Result receive(http *http, visit *visit, const char *bytes, size_t size) {
    exchange *exchange = &visit->exchange;
    visit->bytes_seen += size;
    if (visit->stage == ANSWERED_EARLY)
        return visit->bytes_seen <= 2 * (size_t)MOST_SCENE_BYTES ? MHD_YES : MHD_NO;
    connection_expect_bytes(&http->connections, visit->connection, visit->began, visit->bytes_seen);
    error err;
    bool fits = visit_check_size(visit, visit->bytes_seen, &err);
    if (fits && takes_body(exchange->route))
        text_append(&exchange->body, bytes, size);
    if (!fits || (exchange->body.failed &&
                  !fail(&err, ERROR_OVERLOADED, "there is no memory for this body now: try again shortly")))
        refuse(visit, &err);
    return MHD_YES;
}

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
    dispatcher_hurry(&http->dispatcher);
    dispatcher_nudge(&http->dispatcher);
}

void requests_watch(http *http) {
    if (!uv_is_active((uv_handle_t *)&http->watch))
        uv_timer_start(&http->watch, on_watch, WATCH_MS, WATCH_MS);
}

static void send_away(http *http, visit *visit) {
    MHD_suspend_connection(visit->connection);
    visit->older = http->away;
    if (http->away)
        http->away->newer = visit;
    http->away = visit;
    requests_watch(http);
}

void on_replied(void *listener, exchange *exchange) {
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
    connection_expect_nothing(visit->connection);
    error err;
    if (exchange->lane == LANE_LOOP) {
        exchange_run(exchange, http->service, NULL);
        if (exchange->outcome == OUTCOME_STREAM) {
            visit_record(visit, &http->service->metrics);
            return visit_respond(visit, streams_add(&http->streams, visit->connection));
        }
    } else if (http->stop_by && exchange->received > http->stop_by - (DRAIN_SECONDS - 1) * SECOND) {
        error_set(&err, ERROR_OVERLOADED, "the daemon is stopping");
        exchange_refuse(exchange, &err);
    } else if (dispatcher_submit(&http->dispatcher, exchange)) {
        send_away(http, visit);
        return MHD_YES;
    }
    return send_reply(http, visit);
}

enum MHD_Result on_request(void *listener, struct MHD_Connection *connection, const char *path,
                           const char *method, const char *version, const char *bytes, size_t *size,
                           void **state) {
    (void)version;
    visit *visit = *state;
    if (!visit)
        return begin(listener, connection, path, method, state);
    if (*size == 0)
        return visit->stage == RECEIVING ? accept_request(listener, visit) : send_reply(listener, visit);
    size_t taken = *size;
    *size = 0;
    return receive(listener, visit, bytes, taken);
}

void on_completed(void *listener, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode why) {
    (void)why;
    http *http = listener;
    visit *visit = *state;
    if (!visit)
        return;
    http->unanswered -= visit->stage == ACCEPTED;
    connection_expect_request(&http->connections, connection);
    text_free(&visit->exchange.body);
    text_free(&visit->exchange.reply);
    free(visit);
}
