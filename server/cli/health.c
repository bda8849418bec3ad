/* For a container's health check, in an image that has no curl. */
#include "server/cli/client.h"
#include "server/cli/command.h"

#include <stdio.h>
#include <stdlib.h>

static const flag health_flags[] = {
    {"url", "URL", "The daemon. [the one here that $CAIRN_LISTEN and $CAIRN_TLS_CERT describe]"},
    {NULL},
};

/* The certificate names the daemon as others know it, and this request holds no secret. */
static int check_health(const options *flags, reader *reader) {
    const char *listen = getenv("CAIRN_LISTEN"), *certificate = getenv("CAIRN_TLS_CERT");
    listen = listen && listen[0] ? listen : DEFAULT_ADDRESS;
    bool everywhere = span_starts(span_of(listen), "0.0.0.0:") || span_starts(span_of(listen), "[::]:");
    char own[300];
    snprintf(own, sizeof own, "http%s://%s%s", certificate && certificate[0] ? "s" : "",
             everywhere ? "localhost" : "", everywhere ? strrchr(listen, ':') : listen);
    client client = {curl_easy_init(), option_text(flags, "url", own), reader, .trusts_anyone = true,
                     .most_seconds = 5};
    json_t *reply =
        client.curl || fail_memory(reader) ? client_call(&client, "GET", "/readyz", NULL, NULL, NULL) : NULL;
    int status = reply ? EXIT_SUCCESS : EXIT_FAILURE;
    json_decref(reply);
    curl_easy_cleanup(client.curl);
    curl_global_cleanup();
    return status;
}

const command health_command = {"health", "exit with 0 if the daemon is ready, and else with 1.",
                                health_flags, false, check_health};
