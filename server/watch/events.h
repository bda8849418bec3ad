/* Server-sent events, in one ring of bytes that every listener reads at its own pace. Publishing never
 * waits for a listener: one that falls a whole ring behind has lost events, and is dropped. */
#pragma once

#include "base/text.h"

#include <pthread.h>

enum { EVENT_RING = 1 << 20, MOST_LISTENERS = 256 };

/* Set up the mutex, and leave the rest zero. */
typedef struct {
    pthread_mutex_t mutex;
    char *ring;               /* made for the first listener */
    _Atomic uint64_t written; /* bytes, ever */
    atomic_int listeners;
    _Atomic int64_t next_sample;
} events;

/* One JSON value goes between these two. */
void event_open(text *out, const char *kind);
void event_close(text *out);

/* Any thread may publish whole events. They are kept only while someone listens. */
void events_publish(events *events, span news);

/* Whether a query should report its path: true a few times a second, while someone listens. */
bool events_want_sample(events *events);

/* Sets the place to read from. False if memory ran out. */
bool events_join(events *events, uint64_t *cursor);
void events_leave(events *events);

static inline bool events_overtook(const events *events, uint64_t cursor) {
    return events->written - cursor > EVENT_RING;
}

/* Copies what has come since the cursor, and moves it on. False if that is no longer there. */
bool events_read(events *events, uint64_t *cursor, char *into, size_t room, size_t *size);

void events_free(events *events);
