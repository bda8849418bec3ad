#include "server/http/streams.h"

#include "server/http/connections.h"

#include <stdlib.h>

/* A comment now and then keeps proxies from closing a quiet stream. */
enum { PULSE_MS = 1000, PULSES_A_COMMENT = 15, BLOCK = 16384 };

struct stream {
    streams *all;
    struct MHD_Connection *connection;
    uint64_t cursor;
    bool asleep, dropped;
    stream *older;
};

static ssize_t supply(void *context, uint64_t sent, char *into, size_t room) {
    static const char greeting[] = ": cairn\n\n";
    stream *stream = context;
    size_t size = sizeof greeting - 1;
    if (sent < size) {
        size = size - sent < room ? size - (size_t)sent : room;
        memcpy(into, greeting + sent, size);
        return (ssize_t)size;
    }
    if (stream->dropped || !events_read(stream->all->events, &stream->cursor, into, room, &size))
        return MHD_CONTENT_READER_END_WITH_ERROR;
    if (size == 0 && stream->all->ending)
        return MHD_CONTENT_READER_END_OF_STREAM;
    stream->asleep = size == 0;
    if (stream->asleep)
        MHD_suspend_connection(stream->connection);
    return (ssize_t)size;
}

static void forget(void *context) {
    stream *gone = context, **link = &gone->all->newest;
    while (*link != gone)
        link = &(*link)->older;
    *link = gone->older;
    events_leave(gone->all->events);
    free(gone);
}

static void on_pulse(uv_timer_t *timer) {
    streams *streams = timer->data;
    if (!streams->newest)
        uv_timer_stop(timer);
    if (++streams->pulses % PULSES_A_COMMENT == 0)
        events_publish(streams->events, span_of(":\n\n"));
    for (stream *stream = streams->newest; stream; stream = stream->older)
        stream->dropped |= stream->asleep && client_has_gone(stream->connection);
    streams->run(streams->server);
}

void streams_start(streams *self, events *events, uv_loop_t *loop, void (*run)(void *server), void *server) {
    *self = (streams){.events = events, .run = run, .server = server};
    uv_timer_init(loop, &self->pulse);
    self->pulse.data = self;
}

struct MHD_Response *streams_add(streams *streams, struct MHD_Connection *connection) {
    stream *added = malloc(sizeof *added);
    uint64_t cursor;
    if (!added || !events_join(streams->events, &cursor)) {
        free(added);
        return NULL;
    }
    *added = (stream){streams, connection, cursor, .older = streams->newest};
    streams->newest = added;
    struct MHD_Response *response =
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK, supply, added, forget);
    if (!response) {
        forget(added);
        return NULL;
    }
    if (!uv_is_active((uv_handle_t *)&streams->pulse))
        uv_timer_start(&streams->pulse, on_pulse, PULSE_MS, PULSE_MS);
    return response;
}

void streams_drop_all(streams *streams) {
    for (stream *stream = streams->newest; stream; stream = stream->older) {
        stream->dropped = true;
        connection_cut(stream->connection);
    }
}

void streams_review(streams *streams, bool ending) {
    streams->ending = ending;
    for (stream *stream = streams->newest; stream; stream = stream->older) {
        bool stuck = ending && !stream->asleep && stream->cursor != streams->events->written;
        if (!stream->dropped && (stuck || events_overtook(streams->events, stream->cursor))) {
            stream->dropped = true;
            connection_cut(stream->connection); /* it may never take another byte */
        }
        if (stream->asleep && (ending || stream->dropped || stream->cursor != streams->events->written)) {
            stream->asleep = false;
            MHD_resume_connection(stream->connection);
        }
    }
}

bool streams_any_asleep(const streams *streams) {
    for (const stream *stream = streams->newest; stream; stream = stream->older)
        if (stream->asleep)
            return true;
    return false;
}
