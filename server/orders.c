#include "server/orders.h"

#include "api/recipe_json.h"
#include "server/catalog.h"
#include "storage/documents.h"

/* A fleet's queries must not start a failing build over and over. */
enum { SECONDS_BEFORE_RETRY = 30 };

/* A client that works out its clearance afresh for each query must not fill the disk. There is far more room
 * in the queue, where queries that wait would otherwise cancel each other's builds and order them again. */
enum { MOST_CASUAL_ROADMAPS = 64, MOST_CASUAL_JOBS = 1024 };

roadmap_record orders_record(store *store, claim claim, arena *arena) {
    return (roadmap_record){claim, store_job(store, claim.job, arena), store_blob_facts(store, claim.id),
                            store_scene_stamp(store, claim.scene).revision};
}

static void start_job(store *store, claim *claim) {
    claim->reused = store_blob_facts(store, claim->id).size > 0;
    claim->job = store_add_job(store, claim->scene, claim->id, claim->reused ? JOB_READY : JOB_QUEUED);
    store_put_claim(store, claim);
}

static void add_claim(store *store, const recipe *recipe, claim claim, budget *budget) {
    text parameters = {.budget = budget}, robot = parameters, weights = parameters;
    write_weights(&weights, recipe);
    write_parameters(&parameters, recipe);
    write_robot(&robot, NULL, recipe->robot);
    store_require_written(store, &parameters);
    store_require_written(store, &robot);
    store_require_written(store, &weights);
    claim.planner = recipe->planner->name;
    claim.params = text_span(&parameters);
    claim.robot = text_span(&robot);
    claim.weights = text_span(&weights);
    start_job(store, &claim);
    text_free(&parameters);
    text_free(&robot);
    text_free(&weights);
}

static bool is_due_again(const job *job, const order *order) {
    bool rested = order->user.ahead || job->age >= SECONDS_BEFORE_RETRY;
    return order->retries && (job->state == JOB_CANCELLED || (job->state == JOB_FAILED && rested));
}

roadmap_record orders_place(store *store, const order *order, bool *placed, arena *arena) {
    uint64_t id = recipe_key(order->recipe, store_scene_stamp(store, order->scene).geometry);
    claim claim = store_claim(store, order->scene, id, arena);
    job job = store_job(store, claim.job, arena);
    *placed = !order->starts_nothing && (claim.job == 0 || is_due_again(&job, order));
    if (!*placed && claim.job == 0)
        return (roadmap_record){claim};
    if (*placed)
        add_claim(store, order->recipe, claim, arena->budget);
    store_add_user(store, order->scene, id, order->user);
    if (*placed) {
        store_limit_casual_users(store, order->scene, false, MOST_CASUAL_ROADMAPS - 1);
        store_limit_casual_users(store, order->scene, true, MOST_CASUAL_JOBS);
    }
    return orders_record(store, store_claim(store, order->scene, id, arena), arena);
}

/* The same planner and parameters as before, unless `auto` would now choose another. */
static bool renew_recipe(const claim_use *use, span robot_document, recipe *renewed, arena *arena) {
    error unsuited;
    reader reader = {arena, &unsuited};
    bool same = recipe_from_documents(&reader, use->claim.planner, robot_document, use->claim.params,
                                      use->claim.weights, renewed);
    recipe chosen;
    if (!use->user.automatic ||
        !recipe_from_documents(&reader, "auto", robot_document, span_of("{}"), use->claim.weights, &chosen))
        return same;
    if (!same || chosen.planner != renewed->planner)
        *renewed = chosen;
    return true;
}

static void order_again(service *service, const claim_use *use, span robot_document, arena *arena) {
    recipe recipe;
    bool placed;
    if (robot_document.bytes && renew_recipe(use, robot_document, &recipe, arena) && recipe.planner->build)
        orders_place(service->store, &(order){use->claim.scene, &recipe, use->user, false}, &placed, arena);
    if (budget_stopped(arena->budget)) {
        error why;
        budget_explain(arena->budget, &why);
        store_fail(service->store, &why);
    }
}

void orders_follow_scene(service *service, const char *scene, arena *arena) {
    cache_drop(&service->cache, scene_roadmaps_key(scene).text);
    claim_use_array uses = store_take_scene_users(service->store, scene, arena);
    for (size_t i = 0; i < uses.count; i++)
        order_again(service, &uses.items[i], uses.items[i].claim.robot, arena);
}

void orders_follow_robot(service *service, const char *robot_name, span document, arena *arena) {
    claim_use_array uses = store_take_robot_users(service->store, robot_name, arena);
    for (size_t i = 0; i < uses.count; i++) {
        cache_drop(&service->cache, roadmap_key(uses.items[i].claim.scene, uses.items[i].claim.id).text);
        order_again(service, &uses.items[i], document, arena);
    }
}

bool orders_rebuild(store *store, uint64_t id, arena *arena) {
    bool queued = false;
    claim_array claims = store_claims_on(store, id, arena);
    for (size_t i = 0; i < claims.count; i++) {
        if (store_job(store, claims.items[i].job, arena).state != JOB_READY)
            continue;
        store_delete_blob(store, id);
        start_job(store, &claims.items[i]);
        queued = true;
    }
    return queued;
}
