/* One request and its reply, apart from sockets. The loop thread owns it, except while a worker has it;
 * the budget alone may be touched by both. */
#pragma once

#include "api/options.h"
#include "planners/workspace.h"
#include "server/access/tokens.h"
#include "server/service.h"

/* Where a request runs. One that finds it must wait for the store moves from the quick lane to the slow,
 * and one that may work until its time is up moves to the search lane. */
typedef enum { LANE_LOOP, LANE_QUICK, LANE_SLOW, LANE_SEARCH } lane;

typedef enum {
    OUTCOME_REPLY,
    OUTCOME_AGAIN,  /* run it again, in the lane that it now names */
    OUTCOME_WAIT,   /* run it again when a job has changed, or at `wake_at` */
    OUTCOME_STREAM, /* the reply is the events from now on */
} outcome;

typedef struct route route;

typedef struct exchange {
    const route *route;
    role role;
    char names[2][MOST_NAME_LENGTH + 1]; /* the parts of the path that vary */
    options options;
    const char *if_match; /* or NULL */
    text body;
    int64_t received; /* when its last byte came */
    budget budget;
    lane lane;
    bool has_waited;
    bool overdue;     /* its time ran out while it waited for the search lane */
    unsigned returns; /* from the slow lane */

    outcome outcome;
    int64_t wake_at;      /* also when it stops waiting for the search lane */
    unsigned job_changes; /* the service's count when it last began to run */

    int status;
    const char *content_type;
    text reply;
    int64_t revision;       /* for an ETag; 0 for none */
    char allowed[48];       /* the methods, for a 405 */
    char location[128];     /* of what a 202 has started */
    error_code refusal;     /* for the log, as is the next */
    const planner *planner; /* or NULL */

    struct exchange *next; /* in a queue */
} exchange;

/* What a handler works with. */
typedef struct {
    service *service;
    exchange *exchange;
    workspace *work; /* NULL on the loop */
    reader reader;   /* the workspace's arena, and the error to reply with */
} call;

/* Writes the reply. If it is false, the reply is the call's error, unless the outcome has been changed. */
typedef bool handler(call *call);

struct route {
    const char *method;
    const char *pattern; /* a star stands for a name */
    handler *handle;
    role role; /* the least that may use it */
    lane lane;
    size_t most_bytes;          /* of a body */
    const char *const *options; /* those that it takes, ending with NULL; NULL for none */
};

/* Runs the route's handler. */
void exchange_run(exchange *exchange, service *service, workspace *work);

void exchange_refuse(exchange *exchange, const error *err);

/* True in the slow lane. Elsewhere it sends the request there, and the handler must return false. */
bool call_may_block(call *call);

/* Sends a request that has loaded all it needs to the lane where it is to plan, so that planning never holds
 * up writes. True if it was sent, and the handler must return false. One that keeps missing the cache stays.
 */
bool call_moves_to(call *call, lane lane);

/* True if the request will be run again when a job changes, and the handler must return false. False if
 * the time is up, or the daemon is stopping. */
bool call_waits_until(call *call, int64_t deadline);

/* When the option "wait" runs out. */
bool call_wait_deadline(call *call, int64_t *deadline);
