/* The thread that clears away closures whose time is up, and roadmaps that queries caused and nobody uses any
 * more. Queries do not rely on it: they look at the time themselves. */
#pragma once

#include "server/cache.h"
#include "storage/claims.h"

typedef struct service service;

typedef struct {
    char scene[72];
    uint64_t id;
} roadmap_use;

/* Set the first two fields and set up the next two, and leave the rest zero. */
typedef struct {
    service *service;
    double keep_seconds; /* an unused roadmap's time on disk */
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    pthread_t thread;
    bool running, look_again, stopping;
    atomic_uint round;       /* rises each time that uses are written down */
    ARRAY(roadmap_use) uses; /* in this round */
    budget unlimited;
    arena memory;
} upkeep;

bool upkeep_start(upkeep *upkeep, error *err);

/* Writes down the last uses, too. */
void upkeep_stop(upkeep *upkeep);

/* After a closure has been placed. */
void upkeep_wake(upkeep *upkeep);

/* A query never writes to the store, and takes a lock here only once a round for each roadmap. */
void upkeep_note_use(upkeep *upkeep, entry *roadmap, const char *scene, uint64_t id);
