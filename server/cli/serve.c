#include "base/parallel.h"
#include "server/cli/command.h"
#include "server/daemon.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <uv.h>

static const flag serve_flags[] = {
    {"listen", "HOST:PORT", "Where to listen; port 0 picks a free one. [127.0.0.1:7411]"},
    {"data", "DIR", "Where to keep the store. [$XDG_DATA_HOME/cairn]"},
    {"workers", "N", "Threads that answer queries. [one a core]"},
    {"memory-mb", "N", "The most that builds may use. [half of the machine's]"},
    {"demo", NULL, "Add a warehouse and robots to an empty store."},
    {"no-auth", NULL, "Allow listening beyond loopback, open to all who can connect."},
    {NULL},
};

static bool default_data_folder(char folder[PATH_MAX], error *err) {
    const char *data_home = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    if (data_home && data_home[0] == '/')
        snprintf(folder, PATH_MAX, "%s/cairn", data_home);
    else if (home && home[0])
        snprintf(folder, PATH_MAX, "%s/.local/share/cairn", home);
    else
        return fail(err, ERROR_INVALID, "neither XDG_DATA_HOME nor HOME is set: give --data");
    return true;
}

static double default_memory_mb(void) {
    uint64_t machine = uv_get_total_memory(), container = uv_get_constrained_memory();
    return (double)((container > 0 && container < machine ? container : machine) >> 21);
}

static int serve(const options *flags, reader *reader) {
    char folder[PATH_MAX];
    double workers = parallel_cores(), memory_mb = default_memory_mb();
    if (!option_number(flags, "workers", (range){1, 1024, .whole = true}, &workers, reader->err) ||
        !option_number(flags, "memory-mb", (range){1, (double)(SIZE_MAX >> 23), .whole = true}, &memory_mb,
                       reader->err) ||
        !(flag_is_on(flags, "data") || default_data_folder(folder, reader->err)))
        return EXIT_BAD_INPUT;
    daemon_settings settings = {.listen = option_text(flags, "listen", "127.0.0.1:7411"),
                                .data = option_text(flags, "data", folder),
                                .workers = (size_t)workers,
                                .memory = (size_t)memory_mb << 20,
                                .demo = flag_is_on(flags, "demo"),
                                .no_auth = flag_is_on(flags, "no-auth")};
    if (!settings.data[0] && !fail(reader->err, ERROR_INVALID, "--data must name a folder"))
        return EXIT_BAD_INPUT;
    return daemon_run(&settings, reader->err) ? EXIT_SUCCESS : EXIT_FAILURE;
}

const command serve_command = {"serve", "run the daemon.", serve_flags, true, serve};
