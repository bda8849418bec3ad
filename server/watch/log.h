/* The log: one JSON object a line, on standard error. Users' text is only ever a string in it, so it cannot
 * forge a line. Any thread may log. */
#pragma once

#include "base/text.h"

typedef enum { LOG_ERROR, LOG_WARNING, LOG_INFO, LOG_DEBUG } log_level;

/* Ends with NULL. */
extern const char *const log_level_names[];

/* From now until log_stop a thread of its own does the writing, so that a slow reader holds up nobody.
 * Lines that find no room meanwhile are counted and dropped. */
void log_start(log_level most);
void log_stop(void);
uint64_t log_dropped(void);

bool log_wants(log_level level);

/* Opens a line with its time, level and message. The caller writes more fields, and then calls log_close. */
void log_open(text *line, log_level level, const char *message);
void log_close(text *line);

void log_message(log_level level, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define log_info(...) log_message(LOG_INFO, __VA_ARGS__)
#define log_warning(...) log_message(LOG_WARNING, __VA_ARGS__)
#define log_error(...) log_message(LOG_ERROR, __VA_ARGS__)
