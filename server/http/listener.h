/* The listening socket. */
#pragma once

#include "base/error.h"

typedef struct {
    int socket;
    char address[80]; /* HOST:PORT as it was bound, with the port that was picked */
    bool on_loopback;
} listener;

/* `where` is HOST:PORT, with an IPv6 host in brackets. */
bool listener_open(listener *listener, const char *where, bool loopback_only, error *err);
