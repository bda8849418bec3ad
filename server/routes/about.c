/* What the daemon says of itself. These run on the loop. */
#include "api/embedded.h"
#include "api/recipe_json.h"
#include "server/routes/routes.h"

bool get_index(call *call) {
    text_add(&call->exchange->reply,
             "{\"name\":\"cairn\",\"version\":\"" CAIRN_VERSION "\",\"api\":\"/openapi.json\"}");
    return true;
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
    text_append(&call->exchange->reply, openapi_json.bytes, openapi_json.size);
    return true;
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
    return true;
}
