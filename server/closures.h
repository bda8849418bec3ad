/* Placing and lifting closures, and the thread that lifts those whose time is up. Queries do not rely on
 * that thread: they look at the time themselves. */
#pragma once

#include "api/closure_json.h"
#include "server/service.h"

/* Each uses the reader's arena for scratch, and sets its error. */
bool closure_place(service *service, reader *reader, const closure *closure, int64_t now, bool *created);
bool closure_lift(service *service, reader *reader, const char *scene, const char *name);

#define fail_no_closure(err, scene, name) \
    fail(err, ERROR_NOT_FOUND, "scene %s has no closure \"%s\"", scene, name)

struct lapses {
    service *service; /* NULL unless the thread runs */
    pthread_t thread;
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    bool look_again, stopping;
};

bool lapses_start(lapses *lapses, service *service, error *err);
void lapses_stop(lapses *lapses);
