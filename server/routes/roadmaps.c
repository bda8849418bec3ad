/* A scene's roadmaps. */
#include "api/answer.h"
#include "server/routes/planning.h"
#include "server/routes/routes.h"
#include "storage/documents.h"

#include <inttypes.h>
#include <stdio.h>

static bool build_ahead(planning *planning) {
    call *call = planning->call;
    exchange *exchange = call->exchange;
    int64_t deadline;
    roadmap_record record;
    if (!call_wait_deadline(call, &deadline) || !planning_read(planning, REQUEST_ROADMAP) ||
        !planning_order_roadmap(planning, &record))
        return false;
    if (record.job.id == 0) { /* the scene or the robot has just changed */
        exchange->outcome = OUTCOME_AGAIN;
        return false;
    }
    if (job_is_open(&record.job) && call_waits_until(call, deadline))
        return false;
    record.claim.reused |= record.job.state == JOB_READY && !exchange->has_waited;
    if (record.job.state != JOB_READY) {
        exchange->status = 202;
        snprintf(exchange->location, sizeof exchange->location, "/v1/jobs/%" PRId64, record.job.id);
    }
    write_roadmap_record(&exchange->reply, &record);
    return true;
}

bool post_roadmap(call *call) {
    planning planning = {.call = call};
    bool answered = build_ahead(&planning);
    planning_release(&planning);
    return answered;
}

bool list_roadmaps(call *call) {
    store *store = call->service->store;
    const char *scene = call->exchange->names[0];
    text *out = &call->exchange->reply;
    store_begin(store);
    bool exists = store_scene_stamp(store, scene).revision > 0;
    claim_array claims = store_scene_claims(store, scene, call->reader.arena);
    write_open(out, '{');
    write_open_field(out, "roadmaps", '[');
    for (size_t i = 0; i < claims.count; i++) {
        roadmap_record record = orders_record(store, claims.items[i], call->reader.arena);
        write_roadmap_record(out, &record);
    }
    write_close(out, ']');
    write_close(out, '}');
    return store_end(store, call->reader.err) && (exists || fail_no_scene(call->reader.err, scene));
}

static bool fail_no_roadmap(call *call) {
    return fail(call->reader.err, ERROR_NOT_FOUND, "scene %s has no roadmap %s", call->exchange->names[0],
                call->exchange->names[1]);
}

static bool find_record(call *call, roadmap_record *record) {
    store *store = call->service->store;
    uint64_t id;
    if (!roadmap_id_parse(call->exchange->names[1], &id))
        return fail_no_roadmap(call);
    store_begin(store);
    *record = orders_record(store, store_claim(store, call->exchange->names[0], id, call->reader.arena),
                            call->reader.arena);
    return store_end(store, call->reader.err) && (record->claim.job != 0 || fail_no_roadmap(call));
}

bool get_roadmap(call *call) {
    roadmap_record record = {0};
    if (!find_record(call, &record))
        return false;
    write_roadmap_record(&call->exchange->reply, &record);
    return true;
}

bool get_graph(call *call) {
    roadmap_record record = {0};
    const claim *claim = &record.claim;
    recipe recipe;
    entry *found = NULL;
    if (!find_record(call, &record) ||
        !recipe_from_documents(&call->reader, claim->planner, claim->robot, claim->params, claim->weights,
                               &recipe) ||
        (record.job.state == JOB_READY &&
         !catalog_roadmap(call->service, claim->scene, claim->id, recipe.planner, &found, call->reader.err)))
        return false;
    if (!found)
        return (record.job.state != JOB_READY || find_record(call, &record)) &&
               call_lacks_roadmap(call, &record.job, 0);
    bool written = write_graph(&call->exchange->reply, found->value, &recipe, call->reader.arena);
    entry_release(found);
    return written || fail_memory(&call->reader);
}

bool delete_roadmap(call *call) {
    const char *scene = call->exchange->names[0];
    uint64_t id;
    if (!roadmap_id_parse(call->exchange->names[1], &id))
        return fail_no_roadmap(call);
    store_begin(call->service->store);
    bool found = store_delete_claim(call->service->store, scene, id);
    cache_drop(&call->service->cache, roadmap_key(scene, id).text);
    call->exchange->status = 204;
    return service_commit(call->service, call->reader.err) && (found || fail_no_roadmap(call));
}
