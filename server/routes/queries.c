/* path, paths, matrix and check. */
#include "api/answer.h"
#include "base/clock.h"
#include "server/log.h"
#include "server/routes/planning.h"
#include "server/routes/routes.h"

/* A scene that changes again and again under one query is not chased for ever. */
enum { MOST_ATTEMPTS = 8 };

static bool reply(const planning *planning, int64_t deadline) {
    call *call = planning->call;
    exchange *exchange = call->exchange;
    const held_scene *held = planning_scene(planning);
    setting setting = {&held->scene, held->revision, planning->roadmap ? planning->roadmap->value : NULL,
                       call->work};
    answer answer = {.body = &exchange->reply};
    exchange->budget.deadline = deadline;
    bool answered = answer_request(&setting, &planning->request, &answer, call->reader.err);
    exchange->status = answer.status;
    exchange->content_type = answer.content_type;
    if (answer.stopped_at_gate > 0)
        log_error("the final check stopped %zu paths of the planner %s in scene %s; please report this "
                  "request: %.*s",
                  answer.stopped_at_gate, planning->request.recipe.planner->name, exchange->names[0],
                  (int)(exchange->body.size < 600 ? exchange->body.size : 600), exchange->body.bytes);
    return answered;
}

static bool attempt(planning *planning, request_kind kind) {
    call *call = planning->call;
    if (!planning_read(planning, kind))
        return false;
    int64_t deadline = call->exchange->received + (int64_t)(planning->request.timeout_ms * MILLISECOND);
    if (kind != REQUEST_CHECK)
        planning_find_roadmap(planning);
    if (kind == REQUEST_CHECK || planning->roadmap)
        return reply(planning, deadline);
    roadmap_record record;
    if (!call_may_block(call) || !planning_order_roadmap(planning, &record))
        return false;
    if (planning_is_outdated(planning))
        return true;
    return planning->roadmap ? reply(planning, deadline) : call_lacks_roadmap(call, &record.job, deadline);
}

/* An answer that was overtaken by a change to its scene or robot is thrown away and worked out again. */
static bool answer_query(call *call, request_kind kind) {
    for (int attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
        planning planning = {.call = call};
        bool answered = attempt(&planning, kind), outdated = planning_is_outdated(&planning);
        planning_release(&planning);
        if (!outdated || call->exchange->outcome != OUTCOME_REPLY)
            return answered;
        call->exchange->reply.size = 0;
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
