/* Text as people save it. */
#pragma once

#include "base/arena.h"
#include "base/text.h"

/* The same text in UTF-8 without a byte-order mark. UTF-16 and UTF-32 are recognised with or without one.
 * The result is the input itself where nothing had to change, and otherwise in the arena. */
bool text_to_utf8(span raw, span *utf8, arena *arena, error *err);

/* The length of the valid UTF-8 sequence that starts the text, which is not empty; 0 if there is none. */
size_t utf8_length(span text);

/* Without the white space at its start. */
span span_trimmed(span text);

/* Takes the next line from `rest`, without its end: LF, CRLF or CR. */
span span_take_line(span *rest);

/* The next run of anything but white space; empty at the end. */
span span_take_word(span *rest);

/* In either case. */
bool word_is(span word, const char *wanted);

/* Whether the text starts with the word, in either case. */
bool span_starts_word(span text, const char *word);

/* Sets `malformed` for a fault at `at`, which is within `whole`, naming its line and column. */
void error_malformed(error *err, span whole, const char *at, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
#define fail_malformed(...) (error_malformed(__VA_ARGS__), false)

/* Reads a decimal number from the start of `rest`, and steps past it. False if there is no finite one. */
bool span_take_number(span *rest, double *number);

/* The same for text that must be a number and nothing else. */
bool parse_number(const char *text, double *number);
