/* Decides who gets in. Everything here is on the loop thread. */
#pragma once

#include "server/access/certificate.h"
#include "server/access/tokens.h"

#include <uv.h>

typedef struct doorkeeper doorkeeper;

typedef struct {
    tokens tokens;
    budget unlimited;
    arena memory;
    error failure;
} token_file;

struct doorkeeper {
    const char *tokens_path; /* NULL if everyone may do everything */
    const char *allowed_origins;
    const char *chain_path, *key_path; /* NULL without TLS */
    bool on_loopback;
    void (*reread)(void *listener); /* after new tokens have taken the place of the old */
    void *listener;
    /* The rest is its own. */
    certificate *certificate, *renewed; /* others may read the first, which is for new connections */
    token_file files[2];
    size_t current;
    uv_work_t reading;
    bool is_reading, read_again;
};

/* The first group of fields is set, and the rest zero. Call doorkeeper_close even if this fails. */
bool doorkeeper_open(doorkeeper *doorkeeper, error *err);

/* Reads the tokens and the certificate again, off the loop. Where a file is at fault, the old stands. */
void doorkeeper_reread(doorkeeper *doorkeeper, uv_loop_t *loop);

/* After the loop has ended. */
void doorkeeper_close(doorkeeper *doorkeeper);

/* Each may be NULL. */
typedef struct {
    const char *host, *origin, *authorization;
} credentials;

typedef struct {
    role role;
    bool cross_origin; /* from an allowed origin, which gets CORS headers */
} pass;

/* False for a request from a page that may not use the daemon. */
bool doorkeeper_admit(const doorkeeper *doorkeeper, credentials shown, pass *pass, error *err);

bool role_check(role held, role needed, error *err);
