/* HTTP: libmicrohttpd driven from a libuv loop. It turns connections into exchanges and sends their
 * replies, and never plans, parses a body or touches the disk. Everything here is on the loop thread. */
#pragma once

#include "server/dispatcher.h"
#include "server/http/connections.h"
#include "server/http/streams.h"
#include "server/http/visit.h"

enum { DRAIN_SECONDS = 20 };

typedef struct {
    const doorkeeper *doorkeeper;
    size_t workers, queue;
    int64_t patience; /* see connections.h */
} http_settings;

typedef struct {
    service *service;
    const doorkeeper *doorkeeper;
    dispatcher dispatcher;
    connections connections;
    streams streams;
    struct MHD_Daemon *daemon;
    uv_poll_t poll;
    uv_timer_t timer, watch;
    visit *away;       /* the requests that the dispatcher has */
    size_t unanswered; /* those that came whole, and whose replies have not gone yet */
    bool run_again;
    unsigned idle_runs; /* in a row, in which the library asked to be run again at once */
    int64_t stop_by;
} http;

/* Serves on a listening socket, which it takes over. Start from zeros, and call http_free in any case. */
bool http_start(http *http, service *service, uv_loop_t *loop, int socket, const http_settings *settings,
                error *err);

/* Has those who listen for events connect again, and so show their tokens again. */
void http_end_streams(void *server);

/* Takes no more connections, and stops the loop once what was accepted has been answered. */
void http_drain(http *http);

void http_free(http *http);
