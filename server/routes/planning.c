#include "server/routes/planning.h"

#include "server/builders.h"

#include "api/problem.h"
#include "base/clock.h"

#include <inttypes.h>

enum { MOST_ORDERS_OVER_CLOSURES = 32 };

static const robot *find_robot(void *context, const char *name, error *err) {
    planning *planning = context;
    service *service = planning->call->service;
    if (!check_name(err, name)) {
        (void)fail_no_robot(err, name);
        return NULL;
    }
    planning->robot = cache_find(&service->cache, robot_key(name).text);
    if (!planning->robot && call_may_block(planning->call))
        planning->robot = catalog_robot(service, name, err);
    return planning->robot ? planning->robot->value : NULL;
}

bool planning_read(planning *planning, request_kind kind) {
    call *call = planning->call;
    const char *name = call->exchange->names[0];
    planning->scene = cache_find(&call->service->cache, scene_key(name).text);
    if (!planning->scene && call_may_block(call))
        planning->scene = catalog_scene(call->service, name, call->reader.err);
    return planning->scene && request_read(&call->reader, kind, text_span(&call->exchange->body),
                                           &planning_scene(planning)->scene,
                                           (robot_finder){find_robot, planning}, &planning->request);
}

bool planning_find_closures(planning *planning) {
    call *call = planning->call;
    const char *name = call->exchange->names[0];
    planning->closures = cache_find(&call->service->cache, closures_key(name).text);
    const held_closures *held = planning->closures ? planning->closures->value : NULL;
    if (held && (held->expires == 0 || clock_date() < held->expires))
        return true;
    if (!call_may_block(call))
        return false;
    if (held)
        cache_drop(&call->service->cache, closures_key(name).text);
    entry_release(planning->closures);
    planning->closures = catalog_closures(call->service, name, planning_scene(planning), call->reader.err);
    return planning->closures != NULL;
}

void planning_find_roadmap(planning *planning) {
    cache *cache = &planning->call->service->cache;
    const char *scene = planning->call->exchange->names[0];
    uint64_t id = planning->roadmap_id =
        recipe_key(&planning->request.recipe, planning_scene(planning)->scene.geometry);
    entry *user = cache_find(cache, roadmap_user_key(scene, id, planning->request.robot_name).text);
    if (user)
        planning->roadmap = cache_find(cache, roadmap_key(scene, id).text);
    entry_release(user);
}

/* Closures keep a note for each roadmap that was used with them, also for those that are long gone. */
static void limit_notes(const planning *planning) {
    if (planning->closures &&
        ++((held_closures *)planning->closures->value)->orders == MOST_ORDERS_OVER_CLOSURES)
        cache_drop(&planning->call->service->cache, closures_key(planning->call->exchange->names[0]).text);
}

static bool place_order(planning *planning, roadmap_record *record) {
    call *call = planning->call;
    service *service = call->service;
    const request *request = &planning->request;
    order order = {call->exchange->names[0],
                   &request->recipe,
                   {request->robot_name, request->automatic, request->kind == REQUEST_ROADMAP},
                   !call->exchange->has_waited};
    order.starts_nothing = call->exchange->role < ROLE_ADMIN;
    bool placed = false;
    store_begin(service->store);
    if (!planning_is_outdated(planning))
        *record = orders_place(service->store, &order, &placed, call->reader.arena);
    if (placed) {
        limit_notes(planning);
        return service_commit(service, call->reader.err);
    }
    if (record->job.state == JOB_READY && !store_failed(service->store)) {
        entry *user = entry_make(roadmap_user_key(order.scene, record->claim.id, request->robot_name).text, 0,
                                 &call->exchange->budget);
        if (user)
            cache_add(&service->cache, user);
        entry_release(user);
    }
    return store_end(service->store, call->reader.err);
}

bool planning_order_roadmap(planning *planning, roadmap_record *record) {
    call *call = planning->call;
    *record = (roadmap_record){0};
    if (!place_order(planning, record))
        return false;
    if (call->exchange->role < ROLE_ADMIN && !planning_is_outdated(planning) &&
        (record->job.id == 0 || record->job.state == JOB_CANCELLED))
        return fail(call->reader.err, ERROR_ROADMAP_MISSING,
                    "this scene has no %s roadmap for this robot and these parameters, and your token starts "
                    "no build: have an admin POST them to /v1/scenes/%s/roadmaps",
                    planning->request.recipe.planner->name, call->exchange->names[0]);
    if (record->job.state != JOB_READY)
        return true;
    if (!catalog_roadmap(call->service, record->claim.scene, record->claim.id,
                         planning->request.recipe.planner, &planning->roadmap, call->reader.err))
        return false;
    return planning->roadmap || place_order(planning, record); /* it was damaged, and has a new job */
}

bool planning_is_outdated(const planning *planning) {
    if (planning->closures &&
        ((held_closures *)planning->closures->value)->revision != planning_scene(planning)->revision)
        return true;
    return (planning->scene && planning->scene->outdated) || (planning->robot && planning->robot->outdated);
}

void planning_note_use(const planning *planning) {
    if (planning->roadmap)
        upkeep_note_use(&planning->call->service->upkeep, planning->roadmap,
                        planning->call->exchange->names[0], planning->roadmap_id);
}

void planning_release(planning *planning) {
    entry_release(planning->scene);
    entry_release(planning->closures);
    entry_release(planning->robot);
    entry_release(planning->roadmap);
}

bool call_lacks_roadmap(call *call, const job *job, int64_t deadline) {
    error *err = call->reader.err;
    if (job->state == JOB_FAILED)
        return fail(err, ERROR_BUILD_FAILED, "job %" PRId64 " could not build the roadmap: %s", job->id,
                    job->error);
    if (job->state == JOB_CANCELLED)
        return fail(err, ERROR_BUILD_FAILED, "job %" PRId64 " was cancelled; ask again to start another",
                    job->id);
    builders_hurry(call->service->builders, job->id);
    if (call_waits_until(call, deadline))
        return false;
    error_set(err, ERROR_ROADMAP_BUILDING,
              "job %" PRId64 " is building the roadmap: ask again later, or raise timeout_ms", job->id);
    exchange *exchange = call->exchange;
    exchange->status = error_status(exchange->refusal = err->code);
    exchange->content_type = PROBLEM_TYPE;
    write_open(&exchange->reply, '{');
    write_problem_fields(&exchange->reply, err);
    write_job_id(&exchange->reply, "job", job->id);
    write_close(&exchange->reply, '}');
    return true;
}
