#include "server/closures.h"

#include "base/clock.h"
#include "server/catalog.h"
#include "server/watch/log.h"
#include "storage/documents.h"

enum { MS_AFTER_STORE_FAILURE = 5000 };

/* Within the transaction that made the change. Only one that was placed has a document. */
static void announce(service *service, const closure *closure, const char *change, int64_t now) {
    cache_drop(&service->cache, closures_key(closure->scene).text);
    text *news = &service->news;
    event_open(news, "closure");
    write_open(news, '{');
    write_string_field(news, "scene", closure->scene);
    write_string_field(news, "name", closure->name);
    write_string_field(news, "change", change);
    if (closure->document.size > 0) {
        write_key(news, "closure");
        write_closure(news, closure, now);
    }
    write_close(news, '}');
    event_close(news);
}

bool closure_place(service *service, reader *reader, const closure *closure, int64_t now, bool *created) {
    store *store = service->store;
    error why;
    store_begin(store);
    *created = !store_delete_closure(store, closure->scene, closure->name, now);
    bool has_scene =
        store_scene_stamp(store, closure->scene).revision > 0 || fail_no_scene(&why, closure->scene);
    if (!has_scene ||
        !(store_closures(store, closure->scene, now, reader->arena).count < MOST_CLOSURES ||
          fail(&why, ERROR_TOO_LARGE,
               "the scene has %d closures, which is the limit: lift some, or add them to the scene",
               MOST_CLOSURES)))
        store_fail(store, &why);
    store_put_closure(store, closure);
    announce(service, closure, "placed", now);
    bool placed = service_commit(service, reader->err);
    upkeep_wake(&service->upkeep);
    return placed;
}

bool closure_lift(service *service, reader *reader, const char *scene, const char *name) {
    store_begin(service->store);
    bool found = store_delete_closure(service->store, scene, name, clock_date());
    if (found)
        announce(service, &(closure){scene, name}, "lifted", 0);
    return service_commit(service, reader->err) && (found || fail_no_closure(reader->err, scene, name));
}

int64_t closures_lift_lapsed(service *service) {
    budget bookkeeping = {0};
    arena arena = arena_make(&bookkeeping);
    error err;
    int64_t now = clock_date();
    store_begin(service->store);
    closure_array lapsed = store_take_lapsed_closures(service->store, now, &arena);
    for (size_t i = 0; i < lapsed.count; i++)
        announce(service, &lapsed.items[i], "lapsed", now);
    int64_t next = store_next_lapse(service->store);
    if (!(lapsed.count > 0 ? service_commit(service, &err) : store_end(service->store, &err))) {
        log_error("lapsed closures cannot be cleared away: %s", err.detail);
        next = now + MS_AFTER_STORE_FAILURE;
    }
    arena_free(&arena);
    return next;
}
