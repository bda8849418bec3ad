/* HTTP: libmicrohttpd driven from a libuv loop. It turns connections into exchanges and sends their
 * replies, and never plans, parses a body or touches the disk. Everything here is on the loop thread. */
#pragma once

#include "server/dispatcher.h"
#include "server/streams.h"

#include <microhttpd.h>

typedef struct visit visit;

typedef struct {
    service *service;
    dispatcher dispatcher;
    streams streams;
    struct MHD_Daemon *daemon;
    uv_poll_t poll;
    uv_timer_t timer, watch;
    visit *away;       /* the requests that the dispatcher has */
    size_t unanswered; /* those that came whole, and whose replies have not gone yet */
    bool run_again;
    int64_t stop_by;
} http;

/* Serves on a listening socket, which it takes over. Start from zeros, and call http_free in any case. */
bool http_start(http *http, service *service, uv_loop_t *loop, int socket, size_t workers, error *err);

/* Takes no more connections, and stops the loop once what was accepted has been answered. */
void http_drain(http *http);

void http_free(http *http);
