/* The connections that listen for events. Everything here is on the loop thread. */
#pragma once

#include "server/watch/events.h"

#include <microhttpd.h>
#include <uv.h>

typedef struct stream stream;

typedef struct {
    events *events;
    stream *newest;
    bool ending;
    uv_timer_t pulse;
    unsigned pulses;
    void (*run)(void *server); /* reviews the streams, and runs the HTTP library */
    void *server;
} streams;

void streams_start(streams *streams, events *events, uv_loop_t *loop, void (*run)(void *server),
                   void *server);

/* A response with the events from now on; NULL if memory ran out. */
struct MHD_Response *streams_add(streams *streams, struct MHD_Connection *connection);

/* Ends each stream, at the next review. */
void streams_drop_all(streams *streams);

/* Wakes the streams that have something to send or are to end, and drops those that have fallen behind. */
void streams_review(streams *streams, bool ending);

/* The HTTP library must not be stopped while one is. */
bool streams_any_asleep(const streams *streams);
