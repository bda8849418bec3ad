/* The daemon, from start to stop. */
#pragma once

#include "server/watch/log.h"

typedef struct {
    const char *listen, *data;
    const char *tokens, *tls_certificate, *tls_key; /* paths, or NULL */
    const char *allowed_origins;
    size_t workers, queue;
    size_t memory; /* bytes */
    double client_seconds, keep_seconds;
    log_level log_level;
    bool demo, no_auth;
} daemon_settings;

/* Serves until SIGTERM or SIGINT. False if it could not start. */
bool daemon_run(const daemon_settings *settings, error *err);
