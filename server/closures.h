/* Placing and lifting closures. */
#pragma once

#include "api/closure_json.h"
#include "server/service.h"

/* Each uses the reader's arena for scratch, and sets its error. */
bool closure_place(service *service, reader *reader, const closure *closure, int64_t now, bool *created);
bool closure_lift(service *service, reader *reader, const char *scene, const char *name);

#define fail_no_closure(err, scene, name) \
    fail(err, ERROR_NOT_FOUND, "scene %s has no closure \"%s\"", scene, name)

/* Lifts those whose time is up. Gives the date to look again, or 0. */
int64_t closures_lift_lapsed(service *service);
