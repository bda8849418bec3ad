/* Scenes, robots and roadmaps by name, from the cache or else the store. Each function gives a reference
 * for the caller to release. */
#pragma once

#include "planners/roadmap.h"
#include "server/service.h"

typedef struct {
    scene scene;
    int64_t revision;
} held_scene;

typedef struct {
    overlay overlay;
    int64_t revision; /* of the scene that it was laid over */
    int64_t expires;  /* when the first of them lapses, on clock_date(); 0 for never */
    unsigned orders;  /* builds that queries have started since; the store's lock guards it */
} held_closures;

typedef struct {
    char text[CACHE_KEY_ROOM];
} cache_key;

/* Each key is also the prefix that drops it. A scene's drops its closures too, and a roadmap's its users. */
cache_key scene_key(const char *name);
cache_key closures_key(const char *scene);
cache_key robot_key(const char *name);
cache_key scene_roadmaps_key(const char *scene);
cache_key roadmap_key(const char *scene, uint64_t id);

/* Of an empty entry which tells that the store knows this robot to use the roadmap. */
cache_key roadmap_user_key(const char *scene, uint64_t id, const char *robot_name);

/* The value is a held_scene. NULL with the error set. */
entry *catalog_scene(service *service, const char *name, error *err);

/* Caches a scene that was made outside any transaction, unless the store has moved on or another thread was
 * quicker. */
void catalog_keep_scene(service *service, const char *name, uint64_t content, entry *made);

/* The value is a held_closures, of those that have not lapsed. NULL with the error set. */
entry *catalog_closures(service *service, const char *name, const held_scene *scene, error *err);

/* The value is a robot. NULL with the error set. */
entry *catalog_robot(service *service, const char *name, error *err);

/* The value is a roadmap, whose job must be ready. *found is NULL if the stored bytes were unusable; they
 * are then being rebuilt. */
bool catalog_roadmap(service *service, const char *scene, uint64_t id, const planner *planner, entry **found,
                     error *err);

#define fail_no_scene(err, name) \
    fail(err, ERROR_NOT_FOUND, "there is no scene \"%.64s\"; GET /v1/scenes lists them", name)
#define fail_no_robot(err, name) \
    fail(err, ERROR_NOT_FOUND, "there is no robot \"%.64s\"; GET /v1/robots lists them", name)
