/* Runs a request that has been read, and writes its reply. The daemon and `cairn plan` both answer here. */
#pragma once

#include "api/request.h"
#include "planners/roadmap.h"

#define JSON_TYPE "application/json"

/* What a request is answered from. */
typedef struct {
    const scene *scene;
    int64_t revision;
    const roadmap *roadmap; /* NULL for a check */
    workspace *work;
} setting;

typedef struct {
    text *body;
    int status;
    const char *content_type;
    size_t found;           /* paths */
    size_t stopped_at_gate; /* paths that a planner got wrong */
} answer;

/* For every kind of request but REQUEST_ROADMAP. `answer->body` is set by the caller. With an error the
 * body is to be thrown away; a blocked end is no such error, and has its problem written. */
bool answer_request(const setting *setting, const request *request, answer *answer, error *err);

/* The reply to GET .../graph. */
bool write_graph(text *out, const roadmap *roadmap, const recipe *recipe, arena *scratch);
