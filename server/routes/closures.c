/* A scene's closures. */
#include "server/closures.h"

#include "base/clock.h"
#include "server/catalog.h"
#include "server/routes/routes.h"
#include "storage/documents.h"

static bool find_closures(call *call, int64_t now, closure_array *found) {
    store *store = call->service->store;
    const char *scene = call->exchange->names[0];
    store_begin(store);
    bool exists = store_scene_stamp(store, scene).revision > 0;
    *found = store_closures(store, scene, now, call->reader.arena);
    return store_end(store, call->reader.err) && (exists || fail_no_scene(call->reader.err, scene));
}

bool list_closures(call *call) {
    int64_t now = clock_date();
    closure_array found;
    if (!find_closures(call, now, &found))
        return false;
    text *out = &call->exchange->reply;
    write_open(out, '{');
    write_open_field(out, "closures", '[');
    for (size_t i = 0; i < found.count; i++)
        write_closure(out, &found.items[i], now);
    write_close(out, ']');
    write_close(out, '}');
    return true;
}

bool get_closure(call *call) {
    exchange *exchange = call->exchange;
    int64_t now = clock_date();
    closure_array found;
    if (!find_closures(call, now, &found))
        return false;
    for (size_t i = 0; i < found.count; i++) {
        if (strcmp(found.items[i].name, exchange->names[1]) == 0) {
            write_closure(&exchange->reply, &found.items[i], now);
            return true;
        }
    }
    return fail_no_closure(call->reader.err, exchange->names[0], exchange->names[1]);
}

static bool check_dimension(call *call, const obstacle *obstacle) {
    entry *held = catalog_scene(call->service, call->exchange->names[0], call->reader.err);
    bool fits = held && obstacle_check_dimension(obstacle, ((held_scene *)held->value)->scene.dimension,
                                                 call->reader.err);
    entry_release(held);
    return fits;
}

bool put_closure(call *call) {
    exchange *exchange = call->exchange;
    obstacle obstacle;
    double seconds;
    if (!closure_from_document(&call->reader, exchange->names[1], text_span(&exchange->body), &obstacle,
                               &seconds) ||
        !check_dimension(call, &obstacle))
        return false;
    text document = {.budget = &exchange->budget};
    write_closure_document(&document, &obstacle);
    int64_t now = clock_date();
    closure closure = {exchange->names[0], exchange->names[1],
                       seconds > 0 ? now + (int64_t)ceil(seconds * 1000) : 0, text_span(&document)};
    write_closure(&exchange->reply, &closure, now);
    bool created = false;
    bool placed = document.failed || exchange->reply.failed
                      ? fail_memory(&call->reader)
                      : closure_place(call->service, &call->reader, &closure, now, &created);
    exchange->status = created ? 201 : 200;
    text_free(&document);
    return placed;
}

bool delete_closure(call *call) {
    call->exchange->status = 204;
    return closure_lift(call->service, &call->reader, call->exchange->names[0], call->exchange->names[1]);
}
