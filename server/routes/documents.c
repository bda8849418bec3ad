/* Scenes and robots. */
#include "storage/documents.h"

#include "api/scene_json.h"
#include "base/clock.h"
#include "server/catalog.h"
#include "server/changes.h"
#include "server/routes/routes.h"

enum { MOST_UPLOAD_SECONDS = 120 };

static bool list_documents(call *call, const char *key, document_array (*select)(store *, arena *)) {
    store_begin(call->service->store);
    document_array found = select(call->service->store, call->reader.arena);
    if (!store_end(call->service->store, call->reader.err))
        return false;
    text *out = &call->exchange->reply;
    write_open(out, '{');
    write_open_field(out, key, '[');
    for (size_t i = 0; i < found.count; i++)
        write_json(out, found.items[i].text);
    write_close(out, ']');
    write_close(out, '}');
    return true;
}

bool list_scenes(call *call) {
    return list_documents(call, "scenes", store_scene_summaries);
}

bool get_scene(call *call) {
    exchange *exchange = call->exchange;
    store *store = call->service->store;
    store_begin(store);
    exchange->revision = store_scene_stamp(store, exchange->names[0]).revision;
    span document = store_scene_document(store, exchange->names[0], call->reader.arena);
    if (!store_end(store, call->reader.err))
        return false;
    if (!document.bytes)
        return fail_no_scene(call->reader.err, exchange->names[0]);
    write_named_layout(&exchange->reply, exchange->names[0], exchange->revision, document);
    return true;
}

bool put_scene(call *call) {
    exchange *exchange = call->exchange;
    scene_change change = {exchange->names[0], exchange->if_match, text_span(&exchange->body),
                           &exchange->options};
    scene_receipt receipt = {.summary = &exchange->reply};
    exchange->budget.deadline = clock_now() + MOST_UPLOAD_SECONDS * SECOND;
    if (!change_scene(call->service, &call->reader, &change, &receipt))
        return exchange->budget.state == BUDGET_DEADLINE &&
               fail(call->reader.err, ERROR_TOO_LARGE,
                    "reading the map passed the limit of %d s: do very many of its edges cross?",
                    MOST_UPLOAD_SECONDS);
    exchange->status = receipt.created ? 201 : 200;
    exchange->revision = receipt.revision;
    return true;
}

bool delete_scene(call *call) {
    call->exchange->status = 204;
    return remove_scene(call->service, &call->reader, call->exchange->names[0], call->exchange->if_match);
}

bool list_robots(call *call) {
    return list_documents(call, "robots", store_robots);
}

bool get_robot(call *call) {
    const char *name = call->exchange->names[0];
    store_begin(call->service->store);
    span document = store_robot(call->service->store, name, call->reader.arena);
    if (!store_end(call->service->store, call->reader.err))
        return false;
    if (!document.bytes)
        return fail_no_robot(call->reader.err, name);
    write_json(&call->exchange->reply, document);
    return true;
}

bool put_robot(call *call) {
    exchange *exchange = call->exchange;
    robot robot;
    bool created;
    if (!robot_from_document(&call->reader, text_span(&exchange->body), &robot))
        return false;
    write_robot(&exchange->reply, exchange->names[0],
                &robot); /* first: a change that is made must be answered so */
    if (exchange->reply.failed)
        return fail_memory(&call->reader);
    bool changed = change_robot(call->service, &call->reader, exchange->names[0], &robot, &created);
    exchange->status = changed && created ? 201 : 200;
    return changed;
}

bool delete_robot(call *call) {
    call->exchange->status = 204;
    return remove_robot(call->service, &call->reader, call->exchange->names[0]);
}
