#include "base/parallel.h"
#include "server/cli/command.h"
#include "server/daemon.h"

#include <stdlib.h>
#include <uv.h>

static const flag serve_flags[] = {
    {"listen", "HOST:PORT", "Where to listen; port 0 picks a free one. [" DEFAULT_ADDRESS "]"},
    {"data", "DIR", "Where to keep the store. [$XDG_DATA_HOME/cairn]"},
    {"workers", "N", "Threads that answer queries. [one a core]"},
    {"demo", NULL, "Add example scenes and robots to an empty store."},
    {"tokens", "FILE", "Lines of ROLE TOKEN, where ROLE is query or admin. SIGHUP reads it again."},
    {"no-auth", NULL, "Allow listening beyond loopback without tokens, open to all who can connect."},
    {"allow-origin", "URL", "Let pages from there use the daemon. May be repeated.", .repeats = true},
    {"tls-cert", "FILE", "Serve HTTPS with this certificate chain, in PEM. SIGHUP reads it again."},
    {"tls-key", "FILE", "Its private key."},
    {"memory-mb", "N", "The most that builds and loaded roadmaps may hold. [half of the machine's]"},
    {"queue", "N", "Requests that may wait for each kind of worker before more are refused. [4096]"},
    {"client-timeout", "SECONDS", "The time that a client has to send a request or take a reply. [30]"},
    {"keep-unused", "DAYS", "How long a roadmap that a query caused stays unused on disk. [7]"},
    {"log-level", "LEVEL", "error, warning, info, or debug for every request. [info]"},
    {NULL},
};

static double default_memory_mb(void) {
    uint64_t machine = uv_get_total_memory(), container = uv_get_constrained_memory();
    return (double)((container > 0 && container < machine ? container : machine) >> 21);
}

static bool read_numbers(const options *flags, daemon_settings *settings, error *err) {
    double workers = parallel_cores(), memory_mb = default_memory_mb(), queue = 4096, days = 7;
    size_t level = LOG_INFO;
    settings->client_seconds = 30;
    if (!option_number(flags, "workers", (range){1, 1024, .whole = true}, &workers, err) ||
        !option_number(flags, "memory-mb", (range){1, (double)(SIZE_MAX >> 23), .whole = true}, &memory_mb,
                       err) ||
        !option_number(flags, "queue", (range){1, 1e6, .whole = true}, &queue, err) ||
        !option_number(flags, "client-timeout", (range){0.1, 86400}, &settings->client_seconds, err) ||
        !option_number(flags, "keep-unused", (range){1e-6, 36500}, &days, err) ||
        !option_choice(flags, "log-level", log_level_names, &level, err))
        return false;
    settings->workers = (size_t)workers;
    settings->memory = (size_t)memory_mb << 20;
    settings->queue = (size_t)queue;
    settings->keep_seconds = 86400 * days;
    settings->log_level = (log_level)level;
    return true;
}

static int serve(const options *flags, reader *reader) {
    daemon_settings settings = {.listen = option_text(flags, "listen", DEFAULT_ADDRESS),
                                .data = data_folder(flags, reader),
                                .tokens = option_text(flags, "tokens", NULL),
                                .allowed_origins = option_text(flags, "allow-origin", ""),
                                .tls_certificate = option_text(flags, "tls-cert", NULL),
                                .tls_key = option_text(flags, "tls-key", NULL),
                                .demo = flag_is_on(flags, "demo"),
                                .no_auth = flag_is_on(flags, "no-auth")};
    bool sound = settings.data && read_numbers(flags, &settings, reader->err) &&
                 (!settings.tls_certificate == !settings.tls_key ||
                  fail(reader->err, ERROR_INVALID, "give both --tls-cert and --tls-key")) &&
                 (!settings.tokens || !settings.no_auth ||
                  fail(reader->err, ERROR_INVALID, "give --tokens or --no-auth, not both"));
    if (!sound)
        return EXIT_BAD_INPUT;
    return daemon_run(&settings, reader->err) ? EXIT_SUCCESS : EXIT_FAILURE;
}

const command serve_command = {"serve", "run the daemon.", serve_flags, true, serve};
