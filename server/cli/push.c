/* Uploads a map, and waits until the scene's roadmaps are ready again. */
#include "server/cli/client.h"
#include "server/cli/command.h"
#include "server/cli/files.h"
#include "server/cli/progress.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROUTE_ROOM = 160 };

static const flag push_flags[] = {
    SCENE_FLAGS,
    {"name", "NAME", "The scene's name. [the file's, up to its first dot]"},
    {"url", "URL", "The daemon; $CAIRN_TOKEN is sent to it. [http://" DEFAULT_ADDRESS "]"},
    {"ca-cert", "FILE", "Trust this certificate, and not those of the system."},
    {"robot", "NAME_FILE_OR_JSON", "Also build this robot's roadmap."},
    {"no-wait", NULL, "Do not wait for the scene's roadmaps to be built."},
    {NULL},
};

static const char *string_in(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

static bool is_open(const json_t *record) {
    return strcmp(string_in(record, "state"), "queued") == 0 ||
           strcmp(string_in(record, "state"), "building") == 0;
}

static bool scene_route(const options *flags, char route[ROUTE_ROOM], error *err) {
    const char *path = option_text(flags, "scene", ""), *slash = strrchr(path, '/'),
               *base = slash ? slash + 1 : path;
    char stem[2 * MOST_NAME_LENGTH];
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(base, "."), base);
    const char *name = option_text(flags, "name", stem);
    snprintf(route, ROUTE_ROOM, "/v1/scenes/%.64s", name);
    return check_name(err, name) || fail(err, ERROR_INVALID, "%s; choose one with --name", err->detail);
}

static bool upload(const client *client, const char *route, span body, const options *options) {
    text raw = {.budget = client->reader->arena->budget};
    json_t *summary = client_call(client, "PUT", route, options, &body, &raw);
    const json_t *warnings = json_object_get(summary, "warnings");
    for (size_t i = 0; json_is_string(json_array_get(warnings, i)); i++)
        fprintf(stderr, "cairn: warning: %s\n", json_string_value(json_array_get(warnings, i)));
    if (summary)
        printf("%.*s\n", (int)raw.size, raw.bytes);
    fflush(stdout);
    text_free(&raw);
    json_decref(summary);
    return summary != NULL;
}

/* A word that could be a stored robot's name is one, unless a file has that name. */
static bool order_roadmap(const client *client, const char *route, const char *robot) {
    error not_a_name;
    json_t *spelled = json_argument(client->reader, "robot", robot);
    if (!spelled && (client->reader->err->code != ERROR_NOT_FOUND || !check_name(&not_a_name, robot)))
        return false;
    json_t *body = json_pack("{so}", "robot", spelled ? spelled : json_string(robot));
    char *text = json_dumps(body, JSON_COMPACT);
    json_t *record =
        text ? client_call(client, "POST", route, NULL, &(span){text, strlen(text)}, NULL) : NULL;
    bool ordered = record || (!text && fail_memory(client->reader));
    free(text);
    json_decref(body);
    json_decref(record);
    return ordered;
}

static bool await_job(const client *client, const char *id) {
    char route[ROUTE_ROOM];
    snprintf(route, sizeof route, "/v1/jobs/%.64s", id);
    const options wait = {{{"wait", progress_is_shown() ? "0.1" : "30"}}, 1};
    json_t *job;
    while ((job = client_call(client, "GET", route, &wait, NULL, NULL)) && is_open(job)) {
        progress_draw("building", json_number_value(json_object_get(job, "progress")));
        json_decref(job);
    }
    progress_clear();
    bool ready =
        job && (strcmp(string_in(job, "state"), "ready") == 0 ||
                fail(client->reader->err, ERROR_BUILD_FAILED, "the map is stored, but job %s ended as %s. %s",
                     id, string_in(job, "state"), string_in(json_object_get(job, "error"), "detail")));
    json_decref(job);
    return ready;
}

static bool await_roadmaps(const client *client, const char *route) {
    json_t *listing = client_call(client, "GET", route, NULL, NULL, NULL);
    const json_t *roadmaps = json_object_get(listing, "roadmaps");
    bool ready = listing != NULL;
    for (size_t i = 0; ready && i < json_array_size(roadmaps); i++)
        if (strcmp(string_in(json_array_get(roadmaps, i), "state"), "cancelled") != 0)
            ready = await_job(client, string_in(json_array_get(roadmaps, i), "job"));
    json_decref(listing);
    return ready;
}

static int push(const options *flags, reader *reader) {
    span body;
    options map_options;
    char scene[ROUTE_ROOM], roadmaps[ROUTE_ROOM + 16];
    if (!scene_file_read(reader, flags, &body, &map_options) || !scene_route(flags, scene, reader->err))
        return EXIT_BAD_INPUT;
    snprintf(roadmaps, sizeof roadmaps, "%s/roadmaps", scene);
    const char *robot = option_text(flags, "robot", NULL);
    client client = {curl_easy_init(), option_text(flags, "url", "http://" DEFAULT_ADDRESS), reader,
                     getenv("CAIRN_TOKEN"), option_text(flags, "ca-cert", NULL)};
    bool pushed = (client.curl || fail_memory(reader)) && upload(&client, scene, body, &map_options) &&
                  (!robot || order_roadmap(&client, roadmaps, robot)) &&
                  (flag_is_on(flags, "no-wait") || await_roadmaps(&client, roadmaps));
    curl_easy_cleanup(client.curl);
    curl_global_cleanup();
    if (pushed)
        return EXIT_SUCCESS;
    return reader->err->code == ERROR_OVERLOADED || reader->err->code == ERROR_BUILD_FAILED ? EXIT_FAILURE
                                                                                            : EXIT_BAD_INPUT;
}

const command push_command = {
    "push", "upload a map to a daemon. Exits 1 if the daemon or a build fails, 2 on bad input.", push_flags,
    false, push};
