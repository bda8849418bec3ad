#include "server/watch/log.h"

#include "api/json_write.h"
#include "base/clock.h"

#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { ROOM = 256 << 10, SECONDS_TO_FLUSH = 2 };

const char *const log_level_names[] = {"error", "warning", "info", "debug", NULL};

static struct {
    pthread_mutex_t mutex;
    pthread_cond_t filled;
    pthread_t thread;
    bool running, stopping;
    char buffers[2][ROOM]; /* one fills while the other is written */
    size_t filling, size;
    _Atomic log_level most;
    _Atomic uint64_t dropped;
} journal = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};

static void write_out(span lines) {
    while (lines.size > 0) {
        ssize_t written = write(STDERR_FILENO, lines.bytes, lines.size);
        if (written < 0 && errno != EINTR)
            return;
        lines = span_after(lines, written < 0 ? 0 : (size_t)written);
    }
}

static void *run_writer(void *unused) {
    pthread_mutex_lock(&journal.mutex);
    while (journal.size > 0 || !journal.stopping) {
        if (journal.size == 0) {
            pthread_cond_wait(&journal.filled, &journal.mutex);
            continue;
        }
        span lines = {journal.buffers[journal.filling], journal.size};
        journal.filling = !journal.filling;
        journal.size = 0;
        pthread_mutex_unlock(&journal.mutex);
        write_out(lines);
        pthread_mutex_lock(&journal.mutex);
    }
    journal.running = false;
    pthread_mutex_unlock(&journal.mutex);
    return unused;
}

void log_start(log_level most) {
    journal.most = most;
    pthread_mutex_lock(&journal.mutex);
    journal.running = pthread_create(&journal.thread, NULL, run_writer, NULL) == 0;
    pthread_mutex_unlock(&journal.mutex);
}

/* A reader that never reads must not keep the daemon from ending. */
void log_stop(void) {
    pthread_mutex_lock(&journal.mutex);
    bool was_running = journal.running;
    journal.stopping = true;
    pthread_cond_signal(&journal.filled);
    pthread_mutex_unlock(&journal.mutex);
    if (was_running)
        pthread_timedjoin_np(journal.thread, NULL,
                             &(struct timespec){.tv_sec = time(NULL) + 1 + SECONDS_TO_FLUSH});
}

uint64_t log_dropped(void) {
    return journal.dropped;
}

bool log_wants(log_level level) {
    return level <= journal.most;
}

void log_open(text *line, log_level level, const char *message) {
    int64_t now = clock_date();
    char stamp[40];
    struct tm parts;
    size_t length =
        strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%S", gmtime_r(&(time_t){now / 1000}, &parts));
    snprintf(stamp + length, sizeof stamp - length, ".%03dZ", (int)(now % 1000));
    write_open(line, '{');
    write_string_field(line, "time", stamp);
    write_string_field(line, "level", log_level_names[level]);
    write_string_field(line, "message", message);
}

void log_close(text *line) {
    text_add(line, "}\n");
    pthread_mutex_lock(&journal.mutex);
    if (line->failed || line->size > ROOM - journal.size) {
        journal.dropped++;
    } else if (journal.running) {
        memcpy(journal.buffers[journal.filling] + journal.size, line->bytes, line->size);
        journal.size += line->size;
        pthread_cond_signal(&journal.filled);
    } else {
        write_out(text_span(line));
    }
    pthread_mutex_unlock(&journal.mutex);
    text_free(line);
}

void log_message(log_level level, const char *format, ...) {
    if (!log_wants(level))
        return;
    char message[1000];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text line = {.budget = &(budget){0}};
    log_open(&line, level, message);
    log_close(&line);
}
