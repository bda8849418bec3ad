/* The daemon's certificate and its key. Each connection holds the one that it began with, so that a renewal
 * disturbs none. One thread at a time may use it. */
#pragma once

#include "base/error.h"

#include <gnutls/gnutls.h>

typedef struct certificate certificate;

/* Reads the two files, and makes sure that they belong together. NULL with the error set. */
certificate *certificate_load(const char *chain_path, const char *key_path, error *err);

/* Has a session that is yet to shake hands show it. Gives a reference, to release when the session has ended;
 * NULL if memory ran out. */
certificate *certificate_lend(certificate *certificate, gnutls_session_t session);

/* Takes NULL too. */
void certificate_release(certificate *certificate);
