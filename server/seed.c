/* api/demo.json has the scenes, the robots, and the roadmaps to build ahead. */
#include "server/seed.h"

#include "api/embedded.h"
#include "api/recipe_json.h"
#include "server/changes.h"
#include "server/orders.h"

#include <stdlib.h>

static bool seed_scene(service *service, reader *reader, const char *name, const json_t *layout) {
    char *document = json_dumps(layout, JSON_COMPACT);
    text summary = {.budget = reader->arena->budget};
    bool seeded = document
                      ? change_scene(service, reader,
                                     &(scene_change){name, NULL, span_of(document), &(options){.count = 0}},
                                     &(scene_receipt){.summary = &summary})
                      : fail_memory(reader);
    free(document);
    text_free(&summary);
    return seeded;
}

static bool seed_roadmap(service *service, reader *reader, const json_t *wanted, const json_t *robots) {
    const char *name = json_string_value(json_field(wanted, "robot"));
    robot robot;
    recipe recipe;
    if (!read_robot(reader, json_field(robots, name), &robot) ||
        !recipe_make(&recipe, &robot, "auto", reader->err))
        return false;
    store_begin(service->store);
    orders_place(service->store,
                 &(order){json_string_value(json_field(wanted, "scene")), &recipe, {name, true, true}, true},
                 &(bool){false}, reader->arena);
    return service_commit(service, reader->err);
}

static bool seed_all(service *service, reader *reader, json_t *demo) {
    json_t *robots = json_field(demo, "robots"), *roadmaps = json_field(demo, "roadmaps"), *value;
    const char *name;
    robot robot;
    json_object_foreach(json_field(demo, "scenes"), name, value) {
        if (!seed_scene(service, reader, name, value))
            return false;
    }
    json_object_foreach(robots, name, value) {
        if (!read_robot(reader, value, &robot) ||
            !change_robot(service, reader, name, &robot, &(bool){false}))
            return false;
    }
    for (size_t i = 0; i < json_array_size(roadmaps); i++)
        if (!seed_roadmap(service, reader, json_array_get(roadmaps, i), robots))
            return false;
    return true;
}

bool seed_demo(service *service, error *err) {
    store_begin(service->store);
    bool empty = store_is_empty(service->store);
    if (!store_end(service->store, err))
        return false;
    if (!empty)
        return true;
    arena arena = arena_make(&(budget){0});
    reader reader = {&arena, err};
    json_t *demo = json_parse(&reader, embedded_find("", "demo.json"), MOST_BODY_BYTES);
    bool seeded = demo && seed_all(service, &reader, demo);
    json_decref(demo);
    arena_free(&arena);
    return seeded;
}
