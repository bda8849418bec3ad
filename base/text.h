/* A growing run of bytes, charged to a budget. An append that fails is remembered and those after it do
 * nothing, so a writer looks at `failed` once, at the end. */
#pragma once

#include "base/budget.h"

#include <string.h>

/* Bytes that belong to someone else. */
typedef struct {
    const char *bytes;
    size_t size;
} span;

static inline span span_of(const char *string) {
    return (span){string, strlen(string)};
}

static inline span span_after(span whole, size_t skipped) {
    return (span){whole.bytes + skipped, whole.size - skipped};
}

static inline bool span_starts(span whole, const char *prefix) {
    return whole.size >= strlen(prefix) && memcmp(whole.bytes, prefix, strlen(prefix)) == 0;
}

/* Set `budget` and leave the rest zero. */
typedef struct {
    budget *budget;
    char *bytes; /* no NUL at the end */
    size_t size, capacity;
    bool failed;
} text;

/* Makes room for `extra` more bytes and returns where they go, or NULL. The caller adds to `size`. */
char *text_reserve(text *text, size_t extra);

void text_append(text *text, const char *bytes, size_t size);
void text_format(text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_number(text *text, double number);

static inline void text_add(text *text, const char *string) {
    text_append(text, string, strlen(string));
}

static inline span text_span(const text *text) {
    return (span){text->bytes ? text->bytes : "", text->size};
}

/* Leaves it empty and ready for use. */
void text_free(text *text);
