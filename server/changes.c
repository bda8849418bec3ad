#include "server/changes.h"

#include "api/maps/upload.h"
#include "api/scene_json.h"
#include "base/hash.h"
#include "server/catalog.h"
#include "server/orders.h"
#include "storage/documents.h"

#include <inttypes.h>
#include <malloc.h>
#include <stdio.h>

enum { LARGE_UPLOAD = 1 << 20 };

/* Whether a list of entity tags names the revision. Tags without their quotes are taken too. */
static bool matches(const char *tags, int64_t revision) {
    char wanted[24];
    size_t size = (size_t)snprintf(wanted, sizeof wanted, "%" PRId64, revision);
    for (size_t length; *(tags += strspn(tags, " \t,\"")); tags += length) {
        length = strcspn(tags, " \t,\"");
        if (revision > 0 &&
            ((length == 1 && *tags == '*') || (length == size && memcmp(tags, wanted, size) == 0)))
            return true;
    }
    return false;
}

static void require_match(store *store, const char *if_match, int64_t revision) {
    if (!if_match || matches(if_match, revision))
        return;
    error why;
    if (revision == 0)
        error_set(&why, ERROR_REVISION_MISMATCH, "If-Match was given, and there is no such scene");
    else
        error_set(&why, ERROR_REVISION_MISMATCH,
                  "the scene is now at revision %" PRId64 ": read it again, and redo the change", revision);
    store_fail(store, &why);
}

static void report_scene(service *service, const char *name, const char *change, int64_t revision) {
    text *news = &service->news;
    event_open(news, "scene");
    write_open(news, '{');
    write_string_field(news, "scene", name);
    write_string_field(news, "change", change);
    write_number_field(news, "revision", (double)revision);
    write_close(news, '}');
    event_close(news);
}

static bool commit_scene(service *service, reader *reader, const scene_change *change, const upload *upload,
                         entry *made, scene_receipt *receipt) {
    store *store = service->store;
    text document = {.budget = reader->arena->budget};
    write_layout(&document, &upload->scene.layout);
    scene_stamp new = {0, hash_bytes(0, text_span(&document).bytes, document.size), upload->scene.geometry};
    store_begin(store);
    scene_stamp old = store_scene_stamp(store, change->name);
    require_match(store, change->if_match, old.revision);
    receipt->created = old.revision == 0;
    receipt->revision = new.revision = old.revision + (receipt->created || old.content != new.content);
    write_summary(receipt->summary, change->name, new.revision, upload);
    store_require_written(store, &document);
    store_require_written(store, receipt->summary);
    bool changes = new.revision != old.revision && !store_failed(store);
    if (changes) {
        store_put_scene(store, change->name, new, text_span(receipt->summary), text_span(&document));
        cache_drop(&service->cache, scene_key(change->name).text);
        report_scene(service, change->name, receipt->created ? "created" : "changed", new.revision);
        if (old.geometry != new.geometry)
            orders_follow_scene(service, change->name, reader->arena);
    }
    bool committed = service_commit(service, reader->err);
    text_free(&document);
    *(held_scene *)made->value = (held_scene){upload->scene, new.revision};
    if (committed && changes)
        catalog_keep_scene(service, change->name, new.content, made);
    return committed;
}

bool change_scene(service *service, reader *scratch, const scene_change *change, scene_receipt *receipt) {
    entry *made = entry_make(scene_key(change->name).text, sizeof(held_scene), scratch->arena->budget);
    if (!made)
        return fail_memory(scratch);
    upload upload;
    bool changed =
        upload_read(&(reader){&made->arena, scratch->err}, change->body, change->options, &upload) &&
        commit_scene(service, scratch, change, &upload, made, receipt);
    entry_release(made);
#ifdef M_TRIM_THRESHOLD
    if (change->body.size > LARGE_UPLOAD)
        malloc_trim(0); /* a parsed tree is millions of small blocks, which free() alone never gives back */
#endif
    return changed;
}

bool remove_scene(service *service, reader *reader, const char *name, const char *if_match) {
    store_begin(service->store);
    int64_t revision = store_scene_stamp(service->store, name).revision;
    if (revision > 0)
        require_match(service->store, if_match, revision);
    if (store_delete_scene(service->store, name)) {
        cache_drop(&service->cache, scene_key(name).text);
        cache_drop(&service->cache, scene_roadmaps_key(name).text);
        report_scene(service, name, "deleted", revision);
    }
    return service_commit(service, reader->err) && (revision > 0 || fail_no_scene(reader->err, name));
}

static void report_robot(service *service, const char *name, const char *change) {
    text *news = &service->news;
    event_open(news, "robot");
    write_open(news, '{');
    write_string_field(news, "robot", name);
    write_string_field(news, "change", change);
    write_close(news, '}');
    event_close(news);
}

bool change_robot(service *service, reader *reader, const char *name, const robot *robot, bool *created) {
    text document = {.budget = reader->arena->budget};
    write_robot(&document, name, robot);
    store_begin(service->store);
    store_require_written(service->store, &document);
    span old = store_robot(service->store, name, reader->arena), new = text_span(&document);
    *created = !old.bytes;
    if (*created || old.size != new.size || memcmp(old.bytes, new.bytes, new.size) != 0) {
        store_put_robot(service->store, name, new);
        cache_drop(&service->cache, robot_key(name).text);
        report_robot(service, name, *created ? "created" : "changed");
        orders_follow_robot(service, name, new, reader->arena);
    }
    bool committed = service_commit(service, reader->err);
    text_free(&document);
    return committed;
}

bool remove_robot(service *service, reader *reader, const char *name) {
    store_begin(service->store);
    bool found = store_delete_robot(service->store, name);
    cache_drop(&service->cache, robot_key(name).text);
    if (found)
        report_robot(service, name, "deleted");
    orders_follow_robot(service, name, (span){0}, reader->arena);
    return service_commit(service, reader->err) && (found || fail_no_robot(reader->err, name));
}
