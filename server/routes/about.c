/* What the daemon says of itself. These run on the loop. */
#include "api/embedded.h"
#include "api/recipe_json.h"
#include "server/routes/routes.h"

static bool send_file(call *call, const char *folder, const char *name) {
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".svg", "image/svg+xml"}};
    span file = embedded_find(folder, name);
    if (!file.bytes)
        return fail(call->reader.err, ERROR_NOT_FOUND, "the dashboard has no file %s", name);
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (strcmp(strrchr(name, '.'), types[i][0]) == 0)
            call->exchange->content_type = types[i][1];
    text_append(&call->exchange->reply, file.bytes, file.size);
    return true;
}

bool get_dashboard(call *call) {
    return send_file(call, "dashboard/",
                     call->exchange->names[0][0] ? call->exchange->names[0] : "index.html");
}

bool get_health(call *call) {
    text_add(&call->exchange->reply, "{\"status\":\"ok\"}");
    return true;
}

bool get_readiness(call *call) {
    return call->service->stopping ? fail(call->reader.err, ERROR_OVERLOADED, "the daemon is stopping")
                                   : get_health(call);
}

bool get_openapi(call *call) {
    return send_file(call, "", "openapi.json");
}

bool get_planners(call *call) {
    write_planners(&call->exchange->reply);
    return true;
}

bool get_events(call *call) {
    if (call->service->events.listeners >= MOST_LISTENERS)
        return fail(call->reader.err, ERROR_OVERLOADED, "there are %d listeners already, which is the limit",
                    MOST_LISTENERS);
    if (!get_readiness(call))
        return false;
    call->exchange->outcome = OUTCOME_STREAM;
    call->exchange->content_type = "text/event-stream";
    return true;
}
