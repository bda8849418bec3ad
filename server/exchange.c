#include "server/exchange.h"

#include "api/answer.h"
#include "api/problem.h"
#include "base/clock.h"
#include "server/watch/log.h"

enum { MOST_RETURNS = 3 };

void exchange_refuse(exchange *exchange, const error *err) {
    text_free(&exchange->reply);
    exchange->status = error_status(err->code);
    exchange->content_type = PROBLEM_TYPE;
    exchange->revision = 0;
    exchange->refusal = err->code;
    write_problem(&exchange->reply, err);
    if (err->code == ERROR_STORAGE_FAILED)
        log_error("%s", err->detail);
}

/* A mistyped option could change what is stored or answered. On a plain GET it can do no harm. */
static bool check_options(const exchange *exchange, error *err) {
    const route *route = exchange->route;
    if (!route->options && strcmp(route->method, "GET") == 0)
        return true;
    return options_check(&exchange->options, route->options ? route->options : (const char *const[]){NULL},
                         err);
}

void exchange_run(exchange *exchange, service *service, workspace *work) {
    error err;
    call call = {service, exchange, work, {work ? &work->arena : NULL, &err}};
    exchange->outcome = OUTCOME_REPLY;
    exchange->job_changes = service->job_changes;
    exchange->status = 200;
    exchange->refusal = ERROR_NONE;
    exchange->content_type = JSON_TYPE;
    exchange->reply.size = 0;
    bool handled = check_options(exchange, &err) && exchange->route->handle(&call) &&
                   (!exchange->reply.failed || fail_spent(&exchange->budget, &err));
    if (!handled && exchange->outcome == OUTCOME_REPLY)
        exchange_refuse(exchange, &err);
}

bool call_may_block(call *call) {
    if (call->exchange->lane == LANE_SLOW)
        return true;
    call->exchange->outcome = OUTCOME_AGAIN;
    call->exchange->lane = LANE_SLOW;
    return fail(call->reader.err, ERROR_OVERLOADED, "this needs the store");
}

bool call_moves_to(call *call, lane lane) {
    exchange *exchange = call->exchange;
    if (exchange->lane == lane || (exchange->lane == LANE_SLOW && exchange->returns == MOST_RETURNS))
        return false;
    exchange->returns += exchange->lane == LANE_SLOW;
    exchange->outcome = OUTCOME_AGAIN;
    exchange->lane = lane;
    return true;
}

bool call_waits_until(call *call, int64_t deadline) {
    exchange *exchange = call->exchange;
    if (clock_now() >= deadline || call->service->stopping || budget_stopped(&exchange->budget))
        return false;
    exchange->outcome = OUTCOME_WAIT;
    exchange->wake_at = deadline;
    exchange->has_waited = true;
    return true;
}

bool call_wait_deadline(call *call, int64_t *deadline) {
    double seconds = 0;
    bool read =
        option_number(&call->exchange->options, "wait", (range){0, 86400}, &seconds, call->reader.err);
    *deadline = call->exchange->received + (read ? (int64_t)(seconds * SECOND) : 0);
    return read;
}
