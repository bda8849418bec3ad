/* Requests to a daemon. */
#pragma once

#include "api/options.h"

#include <curl/curl.h>

typedef struct {
    CURL *curl;
    const char *url; /* of the daemon */
    reader *reader;
    const char *token, *authority; /* either may be NULL; the second is the path of certificates to trust */
    bool trusts_anyone;
    long most_seconds; /* 0 for no limit */
} client;

/* The reply, for the caller to json_decref. NULL if there was none or it was a problem, which becomes the
 * reader's error. `body` and `options` may be NULL. If `raw` is not NULL, it gets the reply's text. */
json_t *client_call(const client *client, const char *method, const char *route, const options *options,
                    const span *body, text *raw);
