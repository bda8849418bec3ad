/* One query with no daemon. The flags become the body of a request, which then goes the daemon's way. */
#include "api/answer.h"
#include "api/maps/upload.h"
#include "api/problem.h"
#include "base/clock.h"
#include "base/parallel.h"
#include "server/cli/command.h"
#include "server/cli/files.h"
#include "server/cli/progress.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const flag plan_flags[] = {
    SCENE_FLAGS,
    {"robot", "FILE_OR_JSON", "The robot, such as '{\"radius\": 0.3}'."},
    {"start", "X,Y[,THETA]", "Where it is; or the name of a place, or a configuration as JSON."},
    {"goal", "X,Y[,THETA]", "Where it is to go, in the same forms."},
    {"planner", "NAME", "The planner. [auto]"},
    {"format", "F", "json, geojson, svg, ros or vda5050. [json]"},
    {"frame_id", "NAME", "For ros: the frame. [map]"},
    {"manufacturer", "TEXT", "For vda5050: the vehicle's maker."},
    {"serialNumber", "TEXT", "For vda5050: the vehicle."},
    {"orderId", "TEXT", "For vda5050: the order."},
    {"mapId", "TEXT", "For vda5050: the map. [map]"},
    {"with", "FILE_OR_JSON", "More fields of the query, such as '{\"params\": {...}}'."},
    {NULL},
};

/* Numbers between commas, JSON for a team or a chain, or else a name. */
static json_t *end_argument(const char *value) {
    json_t *list = value[0] == '[' ? json_loads(value, JSON_DECODE_INT_AS_REAL, NULL) : NULL;
    if (list)
        return list;
    json_t *numbers = json_array();
    span rest = span_trimmed(span_of(value));
    for (double number; span_take_number(&rest, &number);) {
        rest = span_trimmed(rest);
        if (json_array_append_new(numbers, json_real(number)) == 0 && rest.size == 0 &&
            json_array_size(numbers) > 1)
            return numbers;
        if (!span_starts(rest, ","))
            break;
        rest = span_trimmed(span_after(rest, 1));
    }
    json_decref(numbers);
    return json_string(value);
}

static bool set_field(reader *reader, json_t *body, const char *key, json_t *value) {
    return json_object_set_new(body, key, value) == 0 ||
           fail(reader->err, ERROR_INVALID, "--%s cannot be set: it must be UTF-8, and --with an object",
                key);
}

static bool add_flags(reader *reader, const options *flags, json_t *body) {
    const char *robot = flag_required(flags, "robot", reader->err),
               *planner = option_text(flags, "planner", NULL);
    const char *start = robot ? flag_required(flags, "start", reader->err) : NULL;
    const char *goal = start ? flag_required(flags, "goal", reader->err) : NULL;
    json_t *spelled = goal ? json_argument(reader, "robot", robot) : NULL;
    return spelled && set_field(reader, body, "robot", spelled) &&
           set_field(reader, body, "start", end_argument(start)) &&
           set_field(reader, body, "goal", end_argument(goal)) &&
           (!planner || set_field(reader, body, "planner", json_string(planner)));
}

static const robot *no_stored_robot(void *context, const char *name, error *err) {
    (void)context;
    error_set(err, ERROR_NOT_FOUND, "there is no robot \"%.64s\" without a daemon: spell it out", name);
    return NULL;
}

static bool read_query(reader *reader, const options *flags, const scene *scene, request *request) {
    json_t *body = json_argument(reader, "with", option_text(flags, "with", "{}"));
    char *text = body && add_flags(reader, flags, body) ? json_dumps(body, JSON_COMPACT) : NULL;
    bool read = text && request_read(reader, REQUEST_PATH, span_of(text), scene,
                                     (robot_finder){no_stored_robot, NULL}, request);
    free(text);
    json_decref(body);
    return read;
}

typedef struct {
    const budget *budget;
    atomic_bool done;
} watcher;

static void *show_progress(void *argument) {
    const watcher *watcher = argument;
    for (unsigned tick = 1; !watcher->done; tick++) {
        usleep(5000);
        if (tick % 16 == 0)
            progress_draw("building", watcher->budget->progress);
    }
    progress_clear();
    return NULL;
}

static bool build(reader *reader, const scene *scene, const recipe *recipe, roadmap *roadmap) {
    budget *budget = reader->arena->budget;
    watcher watcher = {.budget = budget};
    pthread_t thread;
    bool watched = progress_is_shown() && pthread_create(&thread, NULL, show_progress, &watcher) == 0;
    budget->threads = parallel_cores();
    bool built = roadmap_build(roadmap, scene, recipe, reader->arena);
    watcher.done = true;
    if (watched)
        pthread_join(thread, NULL);
    return built || fail_memory(reader);
}

static bool plan_once(const options *flags, reader *reader, answer *answer) {
    span body;
    options map_options, format_options = {.count = 0};
    const path_format *format;
    upload upload;
    request request;
    roadmap roadmap;
    for (const char *const *key = path_options; *key; key++)
        if (flag_is_on(flags, *key))
            options_add(&format_options, *key, option_text(flags, *key, NULL));
    if (!path_format_choose(&format_options, &format, reader->err) ||
        !scene_file_read(reader, flags, &body, &map_options) ||
        !upload_read(reader, body, &map_options, &upload))
        return false;
    for (size_t i = 0; i < upload.read.warnings.count; i++)
        fprintf(stderr, "cairn: warning: %s\n", upload.read.warnings.items[i]);
    if (!read_query(reader, flags, &upload.scene, &request) ||
        (request.recipe.planner->build && !build(reader, &upload.scene, &request.recipe, &roadmap)))
        return false;
    reader->arena->budget->deadline = clock_now() + (int64_t)(request.timeout_ms * MILLISECOND);
    workspace work = {.arena = arena_make(reader->arena->budget)};
    setting setting = {&upload.scene,   "map",  1,    NULL, request.recipe.planner->build ? &roadmap : NULL,
                       &format_options, format, &work};
    bool answered = answer_request(&setting, &request, answer, reader->err);
    workspace_free(&work);
    return answered;
}

static int run_plan(const options *flags, reader *reader) {
    text reply = {.budget = reader->arena->budget};
    answer answer = {.body = &reply};
    if (plan_once(flags, reader, &answer)) {
        reader->err->code = ERROR_NONE;
    } else {
        text_free(&reply);
        write_problem(&reply, reader->err);
        answer.status = error_status(reader->err->code);
    }
    fwrite(text_span(&reply).bytes, 1, reply.size, stdout);
    putchar('\n');
    text_free(&reply);
    return answer.status != 200               ? EXIT_BAD_INPUT
           : answer.last.status == PLAN_FOUND ? EXIT_SUCCESS
                                              : EXIT_NO_PATH;
}

const command plan_command = {
    "plan", "answer one query with no daemon. Exits 0 with a path, 1 with none, 2 on bad input.", plan_flags,
    false, run_plan};
