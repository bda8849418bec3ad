#include "api/encoding.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

typedef struct {
    size_t width; /* bytes a code unit */
    bool big_endian;
} encoding;

static uint32_t unit_at(span raw, size_t at, encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | (uint8_t)raw.bytes[at + (encoding.big_endian ? i : encoding.width - 1 - i)];
    return unit;
}

/* Every format that we read starts with a byte-order mark or an ASCII character. */
static encoding detect(span raw) {
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < 4; i++) {
        uint32_t first = raw.size >= wide[i].width ? unit_at(raw, 0, wide[i]) : 0;
        if (first == 0xfeff || (first >= '\t' && first < 0x7f))
            return wide[i];
    }
    return (encoding){1, false};
}

static size_t put_utf8(char *out, uint32_t code) {
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(length == 1 ? code : 0xf00U >> length | code);
    return length;
}

static bool transcode(span raw, encoding encoding, span *utf8, arena *arena, error *err) {
    char *out = arena_new(arena, char, raw.size / 2 * 3 + 4);
    if (!out)
        return fail_spent(arena->budget, err);
    *utf8 = (span){out, 0};
    size_t at = 0;
    for (; at + encoding.width <= raw.size; at += encoding.width) {
        uint32_t code = unit_at(raw, at, encoding);
        if (encoding.width == 2 && code >> 10 == 0x36 && at + 4 <= raw.size &&
            unit_at(raw, at + 2, encoding) >> 10 == 0x37)
            code = 0x10000 + ((code & 0x3ff) << 10) + (unit_at(raw, at += 2, encoding) & 0x3ff);
        if (code >> 11 == 0x1b || code > 0x10ffff)
            break;
        utf8->size += put_utf8(out + utf8->size, code);
    }
    return at == raw.size ||
           fail_malformed(err, *utf8, out + utf8->size, "this is not valid UTF-%zu: save the file as UTF-8",
                          8 * encoding.width);
}

bool text_to_utf8(span raw, span *utf8, arena *arena, error *err) {
    encoding encoding = detect(raw);
    *utf8 = raw;
    if (encoding.width > 1 && !transcode(raw, encoding, utf8, arena, err))
        return false;
    while (span_starts(*utf8, "\xef\xbb\xbf"))
        *utf8 = span_after(*utf8, 3);
    return true;
}

size_t utf8_length(span text) {
    uint32_t code = (uint8_t)text.bytes[0];
    if (code < 0x80)
        return 1;
    size_t length = code >= 0xf8 ? 0 : code >= 0xf0 ? 4 : code >= 0xe0 ? 3 : code >= 0xc2 ? 2 : 0;
    if (length == 0 || length > text.size)
        return 0;
    code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if (((uint8_t)text.bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | ((uint8_t)text.bytes[i] & 0x3f);
    }
    char shortest[4];
    return code >> 11 != 0x1b && code <= 0x10ffff && put_utf8(shortest, code) == length ? length : 0;
}

span span_trimmed(span text) {
    while (text.size > 0 && isspace((uint8_t)text.bytes[0]))
        text = span_after(text, 1);
    return text;
}

span span_take_line(span *rest) {
    span line = {rest->bytes, 0};
    while (line.size < rest->size && line.bytes[line.size] != '\n' && line.bytes[line.size] != '\r')
        line.size++;
    *rest = span_after(*rest, line.size);
    *rest = span_after(*rest, span_starts(*rest, "\r\n") ? 2 : rest->size > 0);
    return line;
}

span span_take_word(span *rest) {
    while (rest->size > 0 && (uint8_t)rest->bytes[0] <= ' ')
        *rest = span_after(*rest, 1);
    span word = {rest->bytes, 0};
    while (word.size < rest->size && (uint8_t)word.bytes[word.size] > ' ')
        word.size++;
    *rest = span_after(*rest, word.size);
    return word;
}

bool word_is(span word, const char *wanted) {
    return word.size == strlen(wanted) && strncasecmp(word.bytes, wanted, word.size) == 0;
}

bool span_starts_word(span text, const char *word) {
    size_t length = strlen(word);
    return text.size >= length && strncasecmp(text.bytes, word, length) == 0 &&
           (text.size == length || !isalnum((uint8_t)text.bytes[length]));
}

void error_malformed(error *err, span whole, const char *at, const char *format, ...) {
    size_t line = 1, column = 1;
    for (const char *c = whole.bytes; c < at; c++) {
        line += *c == '\n';
        column = *c == '\n' ? 1 : column + (((uint8_t)*c & 0xc0) != 0x80);
    }
    char cause[sizeof err->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_set(err, ERROR_MALFORMED, "line %zu, column %zu: %s", line, column, cause);
}

bool span_take_number(span *rest, double *number) {
    char digits[128], *end;
    size_t length = 0;
    for (; length < rest->size && rest->bytes[length] && strchr("0123456789+-.eE", rest->bytes[length]);
         length++) {
        if (length + 1 == sizeof digits)
            return false;
        digits[length] = rest->bytes[length];
    }
    digits[length] = '\0';
    *number = strtod(digits, &end);
    if (length == 0 || *end || !isfinite(*number))
        return false;
    *rest = span_after(*rest, length);
    return true;
}

bool parse_number(const char *text, double *number) {
    span rest = span_trimmed(span_of(text));
    return span_take_number(&rest, number) && span_trimmed(rest).size == 0;
}
