/* The closures of each scene. All within a transaction. Times are in milliseconds since 1970. */
#pragma once

#include "storage/store.h"

typedef struct {
    const char *scene, *name;
    int64_t expires; /* 0 for never */
    span document;   /* an obstacle, as JSON */
} closure;

typedef ARRAY(closure) closure_array;

/* Those that hold at that time, in order of name. */
closure_array store_closures(store *store, const char *scene, int64_t now, arena *arena);

void store_put_closure(store *store, const closure *closure);

/* False if there was none that held. */
bool store_delete_closure(store *store, const char *scene, const char *name, int64_t now);

/* Deletes those that have lapsed, in every scene, and gives them without their documents. */
closure_array store_take_lapsed_closures(store *store, int64_t now, arena *arena);

/* When the next will lapse; 0 if none will. */
int64_t store_next_lapse(store *store);
