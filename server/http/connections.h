/* A deadline for every connection. The library's own timeout starts afresh with each byte, so a client that
 * drips could hold a connection for ever. Everything here is on the loop thread. */
#pragma once

#include "server/access/certificate.h"
#include "server/watch/metrics.h"

#include <microhttpd.h>
#include <uv.h>

typedef struct connection connection;

typedef struct {
    int64_t patience; /* for a request's head, and for a body or a reply to get going */
    metrics *metrics;
    /* The rest is its own. */
    connection *newest;
    uv_timer_t sweep;
} connections;

/* The first two fields are set, and the rest zero. */
bool connections_start(connections *all, uv_loop_t *loop);

/* `context` is the library's place for a connection's own. `shown` is NULL without TLS. */
void connection_opened(connections *all, struct MHD_Connection *socket, certificate *shown, void **context);
void connection_closed(connections *all, void **context);

/* The connection must have moved so many bytes of a body or a reply, from `since` on, at a modest rate. */
void connection_expect_bytes(const connections *all, struct MHD_Connection *socket, int64_t since,
                             size_t bytes);

/* It may rest for a while between requests. */
void connection_expect_request(const connections *all, struct MHD_Connection *socket);

/* It waits for us. */
void connection_expect_nothing(struct MHD_Connection *socket);

/* A suspended connection is not polled, so nothing else would notice. */
bool client_has_gone(struct MHD_Connection *socket);

/* The library then finds it closed, and clears it away. */
void connection_cut(struct MHD_Connection *socket);
