/* The way of each request through the HTTP library's callbacks, whose first argument is the `http`. */
#pragma once

#include "server/http/http.h"

enum MHD_Result on_request(void *listener, struct MHD_Connection *connection, const char *path,
                           const char *method, const char *version, const char *bytes, size_t *size,
                           void **state);

void on_completed(void *listener, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode why);

/* For the dispatcher. */
void on_replied(void *listener, exchange *exchange);

/* Looks, every little while, for clients that have gone, and for work that has outlasted a stop. */
void requests_watch(http *http);
