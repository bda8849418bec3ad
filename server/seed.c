#include "server/seed.h"

#include "api/demo.h"
#include "server/changes.h"
#include "server/orders.h"

static bool seed_scene(service *service, reader *reader) {
    text document = {.budget = reader->arena->budget}, summary = document;
    write_demo_scene(&document);
    scene_change change = {DEMO_SCENE, NULL, text_span(&document), &(options){.count = 0}};
    bool seeded = change_scene(service, reader, &change, &(scene_receipt){.summary = &summary});
    text_free(&document);
    text_free(&summary);
    return seeded;
}

static bool seed_robot(service *service, reader *reader, const demo_robot *demo) {
    recipe recipe;
    bool created, placed;
    if (!recipe_from_documents(reader, "auto", span_of(demo->document), span_of("{}"), (span){0}, &recipe) ||
        !change_robot(service, reader, demo->name, recipe.robot, &created))
        return false;
    store_begin(service->store);
    orders_place(service->store, &(order){DEMO_SCENE, &recipe, {demo->name, true, true}, true}, &placed,
                 reader->arena);
    return service_commit(service, reader->err);
}

bool seed_demo(service *service, error *err) {
    store_begin(service->store);
    bool empty = store_is_empty(service->store);
    if (!store_end(service->store, err))
        return false;
    budget unlimited = {0};
    arena arena = arena_make(&unlimited);
    reader reader = {&arena, err};
    bool seeded = !empty || seed_scene(service, &reader);
    for (const demo_robot *demo = demo_robots; empty && seeded && demo->name; demo++)
        seeded = seed_robot(service, &reader, demo);
    arena_free(&arena);
    return seeded;
}
