/* The daemon's certificate. */
#pragma once

#include "base/arena.h"

/* In PEM; both NULL without TLS. */
typedef struct {
    const char *certificate, *key;
} tls_identity;

/* Reads the two files, and makes sure that they belong together. */
bool tls_identity_load(tls_identity *identity, const char *certificate_path, const char *key_path,
                       arena *arena, error *err);
