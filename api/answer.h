/* Runs a request that has been read, and writes its reply. The daemon and `cairn plan` both answer here. */
#pragma once

#include "api/paths/path_format.h"
#include "api/request.h"
#include "planners/roadmap.h"

extern const char *const plan_status_names[];

/* What a request is answered from. */
typedef struct {
    const scene *scene;
    const char *scene_name;
    int64_t revision;
    const overlay *closures; /* or NULL */
    const roadmap *roadmap;  /* NULL for a check, and for a single-query planner */
    const options *options;
    const path_format *format; /* of a single path; NULL for the usual JSON */
    workspace *work;
} setting;

typedef struct {
    text *body;
    int status;
    const char *content_type;

    plan last;                      /* of a single path; it lasts as long as the workspace's arena */
    size_t stopped_at_gate;         /* paths that a planner got wrong */
    size_t plans[PLAN_REFUSED + 1]; /* trips, by how they ended */
    error_code refusal;             /* of a single path */
} answer;

/* For every kind of request but REQUEST_ROADMAP. `answer->body` is set by the caller. With an error the
 * body is to be thrown away; a blocked end is no such error, and has its problem written. */
bool answer_request(const setting *setting, const request *request, answer *answer, error *err);

/* The reply to GET .../graph. */
bool write_graph(text *out, const roadmap *roadmap, const recipe *recipe, arena *scratch);
