/* One line on standard error for each event. Control characters are escaped, so that users' text cannot
 * forge a line. Any thread may log. */
#pragma once

void log_line(const char *level, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define log_info(...) log_line("info", __VA_ARGS__)
#define log_error(...) log_line("error", __VA_ARGS__)
