/* path, paths, matrix and check. */
#include "api/answer.h"
#include "api/configuration_json.h"
#include "base/clock.h"
#include "server/routes/planning.h"
#include "server/routes/routes.h"
#include "server/watch/log.h"

/* A scene that changes again and again under one query is not chased for ever. */
enum { MOST_ATTEMPTS = 8 };

enum { MOST_REPORTED_NUMBERS = 1500 };

/* More than these would hold up the single queries behind them, and so go with the searches. */
enum { MOST_QUICK_TRIPS = 64, MOST_QUICK_CELLS = 1024, MOST_QUICK_BYTES = 16 << 10 };

static void report_path(const planning *planning, const plan *plan) {
    const call *call = planning->call;
    const request *request = &planning->request;
    text news = {.budget = &call->exchange->budget};
    event_open(&news, "path");
    write_open(&news, '{');
    write_string_field(&news, "scene", call->exchange->names[0]);
    write_string_field(&news, "robot", request->robot_name[0] ? request->robot_name : NULL);
    write_string_field(&news, "planner", request->recipe.planner->name);
    write_string_field(&news, "status", plan_status_names[plan->status]);
    write_key(&news, "path");
    bool shown = plan->status == PLAN_FOUND &&
                 plan->path.count * request->recipe.robot->width <= MOST_REPORTED_NUMBERS;
    write_path(&news, request->recipe.robot, shown ? &plan->path : &(path){.count = 0});
    write_number_field(&news, "length", plan->status == PLAN_FOUND ? plan->measure.length : NAN);
    write_number_field(&news, "latency_us",
                       ceil((double)(clock_now() - call->exchange->received) / MICROSECOND));
    write_number_field(&news, "total", (double)call->service->metrics.paths_asked);
    write_close(&news, '}');
    event_close(&news);
    if (!news.failed)
        events_publish(&call->service->events, text_span(&news));
    text_free(&news);
}

static void record_answer(const planning *planning, const answer *answer, bool answered, int64_t took) {
    service *service = planning->call->service;
    exchange *exchange = planning->call->exchange;
    planner_metrics *own =
        metrics_of_planner(&service->metrics, exchange->planner = planning->request.recipe.planner);
    histogram_add(&own->latency, took);
    for (size_t i = 0; i < PLAN_STATUSES; i++)
        if (answer->plans[i] > 0)
            own->plans[i] += answer->plans[i];
    service->metrics.paths_asked += planning->request.trips.count;
    planning_note_use(planning);
    if (answered && answer->status == 200 && planning->request.kind == REQUEST_PATH &&
        events_want_sample(&service->events))
        report_path(planning, &answer->last);
    if (answer->stopped_at_gate == 0)
        return;
    own->stopped_at_gate += answer->stopped_at_gate;
    log_error(
        "the final check stopped %zu paths of the planner %s in scene %s; please report this request: %.*s",
        answer->stopped_at_gate, exchange->planner->name, exchange->names[0],
        (int)(exchange->body.size < 600 ? exchange->body.size : 600), exchange->body.bytes);
}

/* Told without reading it, which would have to be done twice. */
static bool is_bulky(const exchange *exchange, request_kind kind) {
    return (kind == REQUEST_PATHS || kind == REQUEST_MATRIX) && exchange->body.size > MOST_QUICK_BYTES;
}

static lane lane_for(const exchange *exchange, const request *request) {
    if (request->kind == REQUEST_CHECK || exchange->overdue)
        return LANE_QUICK;
    bool is_long = request->recipe.planner->searches_long || is_bulky(exchange, request->kind) ||
                   request->trips.count > MOST_QUICK_TRIPS ||
                   request->matrix.source_count * request->matrix.target_count > MOST_QUICK_CELLS;
    return is_long ? LANE_SEARCH : LANE_QUICK;
}

static bool reply(const planning *planning, const path_format *format, int64_t deadline) {
    call *call = planning->call;
    exchange *exchange = call->exchange;
    exchange->wake_at = deadline;
    if (call_moves_to(call, lane_for(exchange, &planning->request)))
        return false;
    const held_scene *held = planning_scene(planning);
    const overlay *closures = &((const held_closures *)planning->closures->value)->overlay;
    setting setting = {.scene = &held->scene,
                       .scene_name = exchange->names[0],
                       .revision = held->revision,
                       .closures = closures->count > 0 ? closures : NULL,
                       .roadmap = planning->roadmap ? planning->roadmap->value : NULL,
                       .options = &exchange->options,
                       .format = format,
                       .work = call->work};
    answer answer = {.body = &exchange->reply};
    exchange->budget.deadline = deadline;
    int64_t began = clock_now();
    bool answered = answer_request(&setting, &planning->request, &answer, call->reader.err);
    exchange->status = answer.status;
    exchange->content_type = answer.content_type;
    exchange->refusal = answer.refusal;
    if (planning->request.kind != REQUEST_CHECK)
        record_answer(planning, &answer, answered, clock_now() - began);
    return answered;
}

static bool attempt(planning *planning, request_kind kind) {
    call *call = planning->call;
    const path_format *format;
    if (!path_format_choose(&call->exchange->options, &format, call->reader.err) ||
        !planning_read(planning, kind) || !planning_find_closures(planning))
        return false;
    int64_t deadline = call->exchange->received + (int64_t)(planning->request.timeout_ms * MILLISECOND);
    if (planning_is_outdated(planning))
        return true;
    bool needs_roadmap = kind != REQUEST_CHECK && planning->request.recipe.planner->build;
    if (needs_roadmap)
        planning_find_roadmap(planning);
    if (!needs_roadmap || planning->roadmap)
        return reply(planning, format, deadline);
    roadmap_record record;
    if (!call_may_block(call) || !planning_order_roadmap(planning, &record))
        return false;
    if (planning_is_outdated(planning))
        return true;
    return planning->roadmap ? reply(planning, format, deadline)
                             : call_lacks_roadmap(call, &record.job, deadline);
}

/* An answer that was overtaken by a change to its scene or robot is thrown away and worked out again. */
static bool answer_query(call *call, request_kind kind) {
    exchange *exchange = call->exchange;
    if (exchange->lane == LANE_QUICK && !exchange->overdue && is_bulky(exchange, kind)) {
        exchange->wake_at = INT64_MAX;
        return !call_moves_to(call, LANE_SEARCH);
    }
    for (int attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
        planning planning = {.call = call};
        bool answered = attempt(&planning, kind), outdated = planning_is_outdated(&planning);
        planning_release(&planning);
        if (!outdated || exchange->outcome != OUTCOME_REPLY)
            return answered;
        exchange->reply.size = 0;
    }
    return fail(call->reader.err, ERROR_OVERLOADED, "the scene or the robot keeps changing: ask again");
}

bool post_path(call *call) {
    return answer_query(call, REQUEST_PATH);
}

bool post_paths(call *call) {
    return answer_query(call, REQUEST_PATHS);
}

bool post_matrix(call *call) {
    return answer_query(call, REQUEST_MATRIX);
}

bool post_check(call *call) {
    return answer_query(call, REQUEST_CHECK);
}
