#include "server/build.h"

#include "api/recipe_json.h"
#include "base/clock.h"
#include "server/catalog.h"
#include "server/orders.h"
#include "server/watch/log.h"

#include <inttypes.h>

typedef struct {
    service *service;
    const job *job;
    claim claim;
    blob_facts facts;
    entry *made;
    error failure;
    planner_metrics *metrics; /* NULL unless it came to building */
} build;

static bool make_roadmap(build *build, const scene *scene, budget *budget, arena *arena) {
    const claim *claim = &build->claim;
    recipe recipe;
    if (!recipe_from_documents(&(reader){arena, &build->failure}, claim->planner, claim->robot, claim->params,
                               claim->weights, &recipe) ||
        !recipe_check(&recipe, scene, arena, &build->failure))
        return false;
    if (recipe_key(&recipe, scene->geometry) != claim->id)
        return fail(&build->failure, ERROR_BUILD_FAILED,
                    "the scene has changed since this build was ordered");
    int64_t began = clock_now();
    build->metrics = metrics_of_planner(&build->service->metrics, recipe.planner);
    build->made = entry_make(roadmap_key(claim->scene, claim->id).text, sizeof(roadmap), budget);
    bool built = build->made && roadmap_build(build->made->value, scene, &recipe, &build->made->arena);
    histogram_add(&build->metrics->build_time, clock_now() - began);
    if (!built)
        return fail_spent(budget, &build->failure);
    const roadmap *made = build->made->value;
    build->facts = (blob_facts){.vertices = made->counts.vertices,
                                .edges = made->counts.edges,
                                .motion_checks = made->counts.motion_checks,
                                .build_ms = (double)(clock_now() - began) / MILLISECOND};
    return store_write_blob(build->service->store, claim->id, (span){(const char *)made->bytes, made->size},
                            &build->facts, budget, &build->failure);
}

static bool attempt(build *build, budget *budget, arena *arena) {
    entry *held = catalog_scene(build->service, build->job->scene, &build->failure);
    bool made = held && make_roadmap(build, &((held_scene *)held->value)->scene, budget, arena);
    entry_release(held);
    return made;
}

static void record_success(build *build) {
    store *store = build->service->store;
    if (!store_advance_job(store, build->job->id, JOB_READY, NULL))
        return;
    build->claim.reused = !build->made;
    store_put_claim(store, &build->claim);
    if (!build->made)
        return;
    store_seal_blob(store, build->claim.id, &build->facts);
    cache_add(&build->service->cache, build->made);
    log_info("job %" PRId64 " built a %s roadmap for scene %s: %" PRIu64 " vertices, %" PRIu64
             " bytes, %.0f ms",
             build->job->id, build->claim.planner, build->claim.scene, build->facts.vertices,
             build->facts.size, build->facts.build_ms);
}

static void record_failure(const build *build, bool cut_short, bool crowded_out) {
    store *store = build->service->store;
    store_delete_blob(store, build->claim.id);
    build->service->metrics.storage_failures += build->failure.code == ERROR_STORAGE_FAILED;
    if (crowded_out)
        store_isolate_job(store, build->job->id);
    else if (cut_short)
        store_advance_job(store, build->job->id, JOB_QUEUED, NULL);
    else if (store_advance_job(store, build->job->id, JOB_FAILED, build->failure.detail))
        log_error("job %" PRId64 " for scene %s failed: %s", build->job->id, build->job->scene,
                  build->failure.detail);
}

bool build_run(service *service, const job *job, budget *budget, const atomic_bool *crowded, arena *arena,
               error *err) {
    build build = {.service = service, .job = job};
    store_begin(service->store);
    build.claim = store_claim(service->store, job->scene, job->roadmap, arena);
    bool stored =
        store_blob_facts(service->store, job->roadmap).size > 0; /* by a scene with the same geometry */
    if (!store_end(service->store, err))
        return false;
    bool ready = stored || (build.claim.job == job->id ? attempt(&build, budget, arena)
                                                       : fail(&build.failure, ERROR_BUILD_FAILED,
                                                              "nobody wants this roadmap any more"));
    bool cut_short = budget->state == BUDGET_CANCELLED,
         crowded_out = budget->state == BUDGET_MEMORY && *crowded;
    if (build.metrics)
        build.metrics->builds[ready                      ? BUILD_READY
                              : cut_short || crowded_out ? BUILD_STOPPED
                                                         : BUILD_FAILED]++;
    store_begin(service->store);
    if (ready)
        record_success(&build);
    else
        record_failure(&build, cut_short, crowded_out);
    bool recorded = service_commit(service, err);
    entry_release(build.made);
    return recorded;
}
