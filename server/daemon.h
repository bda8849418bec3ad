/* The daemon, from start to stop. */
#pragma once

#include "base/error.h"

#include <stddef.h>

typedef struct {
    const char *listen, *data;
    size_t workers;
    size_t memory; /* bytes */
    bool demo, no_auth;
} daemon_settings;

/* Serves until SIGTERM or SIGINT. False if it could not start. */
bool daemon_run(const daemon_settings *settings, error *err);
