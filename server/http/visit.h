/* An exchange on its connection: its headers in and out, and its line in the log. On the loop thread. */
#pragma once

#include "server/access/doorkeeper.h"
#include "server/exchange.h"

#include <microhttpd.h>

typedef struct visit {
    exchange exchange; /* first, so that one can be cast to the other */
    struct MHD_Connection *connection;
    const char *method, *path;  /* the library's, as is the origin */
    const char *allowed_origin; /* that gets CORS headers, or NULL */
    char id[MOST_NAME_LENGTH + 1];
    enum { RECEIVING, ANSWERED_EARLY, ACCEPTED } stage;
    bool is_preflight;
    int64_t began;
    size_t bytes_seen;
    struct visit *older, *newer; /* among those that are away */
} visit;

/* Reads the head: who asks, and for which route. False if it is refused. A preflight is answered. */
bool visit_admit(visit *visit, const doorkeeper *doorkeeper, error *err);

/* The length that its head gives for its body. */
size_t visit_announced_size(const visit *visit);

bool visit_check_size(const visit *visit, size_t bytes, error *err);

/* Adds the headers, queues the response and lets go of it. `response` may be NULL. */
enum MHD_Result visit_respond(visit *visit, struct MHD_Response *response);

/* Counts and logs its reply. */
void visit_record(const visit *visit, metrics *metrics);
