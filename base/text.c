#include "base/text.h"

#include "base/decimal.h"

#include <stdarg.h>
#include <stdio.h>

char *text_reserve(text *text, size_t extra) {
    text->failed |= extra > SIZE_MAX / 4;
    if (!text->failed && (!text->bytes || text->capacity - text->size < extra)) {
        size_t capacity = text->size + (extra > text->size ? extra : text->size);
        capacity = capacity < 1000 ? 1000 : capacity;
        char *bytes = budget_resize(text->budget, text->bytes, text->capacity, capacity);
        text->failed = !bytes;
        if (bytes) {
            text->bytes = bytes;
            text->capacity = capacity;
        }
    }
    return text->failed ? NULL : text->bytes + text->size;
}

void text_append(text *text, const char *bytes, size_t size) {
    char *end = text_reserve(text, size);
    if (end && size > 0) {
        memcpy(end, bytes, size);
        text->size += size;
    }
}

void text_format(text *text, const char *format, ...) {
    va_list measuring, writing;
    va_start(measuring, format);
    va_copy(writing, measuring);
    int size = vsnprintf(NULL, 0, format, measuring);
    char *end = size >= 0 ? text_reserve(text, (size_t)size + 1) : NULL;
    if (end)
        text->size += (size_t)vsnprintf(end, (size_t)size + 1, format, writing);
    va_end(writing);
    va_end(measuring);
}

void text_number(text *text, double number) {
    char *end = text_reserve(text, DECIMAL_ROOM);
    if (end)
        text->size += decimal_write(number, end);
}

void text_free(text *text) {
    allowance_free(text->budget->memory, text->bytes, text->capacity);
    text->bytes = NULL;
    text->size = text->capacity = 0;
    text->failed = false;
}
