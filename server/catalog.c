#include "server/catalog.h"

#include "api/closure_json.h"
#include "api/recipe_json.h"
#include "api/scene_json.h"
#include "base/clock.h"
#include "server/orders.h"
#include "server/watch/log.h"
#include "storage/documents.h"

static void extend(cache_key *key, const char *part) {
    size_t length = strlen(key->text), added = strnlen(part, MOST_NAME_LENGTH + 1);
    if (length + added + 2 <= sizeof key->text) {
        memcpy(key->text + length, part, added);
        memcpy(key->text + length + added, "/", 2);
    }
}

static cache_key key_of(const char *kind, const char *name) {
    cache_key key = {""};
    extend(&key, kind);
    extend(&key, name);
    return key;
}

cache_key scene_key(const char *name) {
    return key_of("scene", name);
}

cache_key closures_key(const char *scene) {
    cache_key key = scene_key(scene);
    extend(&key, "closures");
    return key;
}

cache_key robot_key(const char *name) {
    return key_of("robot", name);
}

cache_key scene_roadmaps_key(const char *scene) {
    return key_of("map", scene);
}

cache_key roadmap_key(const char *scene, uint64_t id) {
    char digits[ROADMAP_ID_ROOM];
    roadmap_id_print(id, digits);
    cache_key key = scene_roadmaps_key(scene);
    extend(&key, digits);
    return key;
}

cache_key roadmap_user_key(const char *scene, uint64_t id, const char *robot_name) {
    cache_key key = roadmap_key(scene, id);
    extend(&key, robot_name);
    return key;
}

/* One reading of something into the cache. */
typedef struct loading {
    service *service;
    const char *name;
    uint64_t id;
    const planner *planner;
    const held_scene *scene;
    entry *entry; /* to be filled; NULL afterwards if it is not to be used */
    arena *scratch;
    error *err;
} loading;

/* Loads have no deadline: one cut short would have to start again with every impatient query. */
static bool find_or_load(loading *loading, cache_key key, size_t value_size, bool (*load)(struct loading *)) {
    service *service = loading->service;
    if ((loading->entry = cache_find(&service->cache, key.text)))
        return true;
    budget budget = {.memory = &service->request_memory};
    arena scratch = arena_make(&budget);
    loading->scratch = &scratch;
    pthread_mutex_lock(&service->loading);
    bool loaded = (loading->entry = cache_find(&service->cache, key.text)) != NULL;
    if (!loaded) {
        loading->entry = entry_make(key.text, value_size, &budget);
        loaded = loading->entry ? load(loading) : fail_spent(&budget, loading->err);
    }
    pthread_mutex_unlock(&service->loading);
    arena_free(&scratch);
    loading->scratch = NULL;
    if (!loaded) {
        entry_release(loading->entry);
        loading->entry = NULL;
    }
    return loaded;
}

void catalog_keep_scene(service *service, const char *name, uint64_t content, entry *made) {
    error ignored; /* the next query loads the scene again */
    store_begin(service->store);
    scene_stamp now = store_scene_stamp(service->store, name);
    made->watched = true;
    entry *rival =
        cache_find(&service->cache, made->key); /* if replaced, its users would hear of no change */
    made->outdated = rival || now.revision != ((held_scene *)made->value)->revision || now.content != content;
    entry_release(rival);
    if (made->outdated)
        arena_detach(&made->arena);
    else
        cache_add(&service->cache, made);
    store_end(service->store, &ignored);
}

static bool load_scene(loading *loading) {
    store *store = loading->service->store;
    held_scene *held = loading->entry->value;
    store_begin(store);
    scene_stamp stamp = store_scene_stamp(store, loading->name);
    span document = store_scene_document(store, loading->name, loading->scratch);
    if (!store_end(store, loading->err) || !(document.bytes || fail_no_scene(loading->err, loading->name)))
        return false;
    if (!scene_from_document(&(reader){&loading->entry->arena, loading->err}, document, &held->scene))
        return fail(loading->err, ERROR_STORAGE_FAILED, "the stored scene cannot be read: %s",
                    loading->err->detail);
    held->revision = stamp.revision;
    catalog_keep_scene(loading->service, loading->name, stamp.content, loading->entry);
    return true;
}

entry *catalog_scene(service *service, const char *name, error *err) {
    loading loading = {.service = service, .name = name, .err = err};
    return find_or_load(&loading, scene_key(name), sizeof(held_scene), load_scene) ? loading.entry : NULL;
}

static void close_closures(void *value) {
    overlay_close(&((held_closures *)value)->overlay);
}

static bool lay_closures(loading *loading, closure_array stored) {
    held_closures *held = loading->entry->value;
    reader reader = {&loading->entry->arena, loading->err};
    obstacle *obstacles = arena_new(reader.arena, obstacle, stored.count);
    if (!obstacles)
        return fail_memory(&reader);
    held->revision = loading->scene->revision;
    for (size_t i = 0; i < stored.count; i++) {
        const closure *closure = &stored.items[i];
        if (!closure_from_document(&reader, closure->name, closure->document, &obstacles[i], &(double){0}))
            return false;
        if (closure->expires != 0 && (held->expires == 0 || closure->expires < held->expires))
            held->expires = closure->expires;
    }
    loading->entry->close = close_closures;
    bool made = overlay_make(&held->overlay, &loading->scene->scene, obstacles, stored.count, reader.arena,
                             loading->err);
    held->overlay.lasts = true;
    return made;
}

static bool load_closures(loading *loading) {
    store *store = loading->service->store;
    store_begin(store);
    bool laid = lay_closures(loading, store_closures(store, loading->name, clock_date(), loading->scratch));
    scene_stamp now = store_scene_stamp(store, loading->name);
    loading->entry->outdated =
        now.revision != loading->scene->revision || now.geometry != loading->scene->scene.geometry;
    if (laid && !store_failed(store) && !loading->entry->outdated)
        cache_add(&loading->service->cache, loading->entry);
    else
        arena_detach(&loading->entry->arena);
    return store_end(store, loading->err) && laid;
}

entry *catalog_closures(service *service, const char *name, const held_scene *scene, error *err) {
    loading loading = {.service = service, .name = name, .scene = scene, .err = err};
    return find_or_load(&loading, closures_key(name), sizeof(held_closures), load_closures) ? loading.entry
                                                                                            : NULL;
}

static bool load_robot(loading *loading) {
    store *store = loading->service->store;
    store_begin(store);
    span document = store_robot(store, loading->name, loading->scratch);
    bool read = document.bytes ? robot_from_document(&(reader){&loading->entry->arena, loading->err},
                                                     document, loading->entry->value)
                               : fail_no_robot(loading->err, loading->name);
    loading->entry->watched = true;
    if (read && !store_failed(store))
        cache_add(&loading->service->cache, loading->entry);
    return store_end(store, loading->err) && read;
}

entry *catalog_robot(service *service, const char *name, error *err) {
    loading loading = {.service = service, .name = name, .err = err};
    return find_or_load(&loading, robot_key(name), sizeof(robot), load_robot) ? loading.entry : NULL;
}

static bool rebuild(loading *loading) {
    entry_release(loading->entry);
    loading->entry = NULL;
    store_begin(loading->service->store);
    if (orders_rebuild(loading->service->store, loading->id, loading->scratch))
        log_error("a stored roadmap of scene %s is damaged or outdated, and will be rebuilt", loading->name);
    return service_commit(loading->service, loading->err);
}

static bool load_roadmap(loading *loading) {
    store *store = loading->service->store;
    arena *memory = &loading->entry->arena;
    unsigned char *bytes;
    size_t size;
    if (!store_read_blob(store, loading->id, &bytes, &size, memory, loading->err))
        return false;
    if (!bytes || !roadmap_open(loading->entry->value, loading->planner, bytes, size, memory))
        return budget_stopped(memory->budget) ? fail_spent(memory->budget, loading->err) : rebuild(loading);
    store_begin(store);
    if (store_claim(store, loading->name, loading->id, loading->scratch).job != 0)
        cache_add(&loading->service->cache, loading->entry);
    else
        arena_detach(memory);
    return store_end(store, loading->err);
}

bool catalog_roadmap(service *service, const char *scene, uint64_t id, const planner *planner, entry **found,
                     error *err) {
    loading loading = {.service = service, .name = scene, .id = id, .planner = planner, .err = err};
    bool loaded = find_or_load(&loading, roadmap_key(scene, id), sizeof(roadmap), load_roadmap);
    *found = loading.entry;
    return loaded;
}
