#include "server/watch/events.h"

#include "base/clock.h"

#include <stdlib.h>

#define SAMPLE_INTERVAL (50 * MILLISECOND)

void event_open(text *out, const char *kind) {
    text_format(out, "event: %s\ndata: ", kind);
}

void event_close(text *out) {
    text_add(out, "\n\n");
}

/* The most that can be copied in one piece at this place in the ring. */
static size_t piece_at(uint64_t place, size_t wanted) {
    size_t room = EVENT_RING - (size_t)(place % EVENT_RING);
    return wanted < room ? wanted : room;
}

void events_publish(events *events, span news) {
    pthread_mutex_lock(&events->mutex);
    while (events->listeners > 0 && news.size > 0) {
        size_t size = piece_at(events->written, news.size);
        memcpy(events->ring + events->written % EVENT_RING, news.bytes, size);
        events->written += size;
        news = span_after(news, size);
    }
    pthread_mutex_unlock(&events->mutex);
}

bool events_want_sample(events *events) {
    if (events->listeners == 0)
        return false;
    int64_t due = events->next_sample, now = clock_now();
    return now >= due && atomic_compare_exchange_strong(&events->next_sample, &due, now + SAMPLE_INTERVAL);
}

bool events_join(events *events, uint64_t *cursor) {
    pthread_mutex_lock(&events->mutex);
    events->ring = events->ring ? events->ring : malloc(EVENT_RING);
    bool joined = events->ring != NULL;
    events->listeners += joined;
    *cursor = events->written;
    pthread_mutex_unlock(&events->mutex);
    return joined;
}

void events_leave(events *events) {
    events->listeners--;
}

bool events_read(events *events, uint64_t *cursor, char *into, size_t room, size_t *size) {
    pthread_mutex_lock(&events->mutex);
    bool kept = !events_overtook(events, *cursor);
    size_t unread = kept ? (size_t)(events->written - *cursor) : 0;
    *size = piece_at(*cursor, unread < room ? unread : room);
    memcpy(into, events->ring + *cursor % EVENT_RING, *size);
    *cursor += *size;
    pthread_mutex_unlock(&events->mutex);
    return kept;
}

void events_free(events *events) {
    free(events->ring);
}
