#include "api/json_read.h"

#include "api/json_load.h"

#include <ctype.h>
#include <stdio.h>

enum { MOST_DEPTH = 32 };

/* A mesh has a list for each vertex and each triangle. */
enum { MOST_LISTS = MOST_SCENE_VERTICES + MOST_SCENE_TRIANGLES + 1000 };

/* About the bytes that jansson spends on each kind of value. */
enum { OBJECT_COST = 240, ARRAY_COST = 130, VALUE_COST = 45, KEY_COST = 90, COST_PER_BYTE_ALLOWED = 10 };

static size_t string_end(span text, size_t at) {
    for (at++; at < text.size && text.bytes[at] != '"'; at++)
        at += text.bytes[at] == '\\';
    return at;
}

/* Blanks the comment at `at`, if there is one, in a private copy of the text. Keeps its line ends. */
static bool blank_comment(reader *reader, span *text, char **copy, size_t at) {
    span rest = span_after(*text, at);
    bool block = span_starts(rest, "/*");
    if (!block && !span_starts(rest, "//"))
        return true;
    const char *close = memmem(rest.bytes + 2, rest.size - 2, block ? "*/" : "\n", block ? 2 : 1);
    if (!close && block)
        return fail_malformed(reader->err, *text, rest.bytes, "this comment is never closed");
    size_t end = close ? (size_t)(close - text->bytes) + (block ? 2 : 0) : text->size;
    if (!*copy && !(*copy = arena_copy(reader->arena, text->bytes, text->size, 1)))
        return fail_memory(reader);
    for (text->bytes = *copy; at < end; at++)
        (*copy)[at] = (*copy)[at] == '\n' ? '\n' : ' ';
    return true;
}

/* Finds what the text would cost as a tree. */
static bool survey(reader *reader, span *text, size_t most_bytes, size_t *cost) {
    char *copy = NULL;
    size_t lists = 0;
    for (size_t at = 0, depth = 0; at < text->size; at++) {
        char c = text->bytes[at];
        if (c == '"')
            at = string_end(*text, at);
        else if (c == '/' && !blank_comment(reader, text, &copy, at))
            return false;
        lists += c == '[';
        *cost += c == ','   ? VALUE_COST
                 : c == '[' ? ARRAY_COST
                 : c == '{' ? OBJECT_COST
                 : c == ':' ? KEY_COST
                            : 0;
        depth += c == '[' || c == '{';
        depth -= (c == ']' || c == '}') && depth > 0;
        if (depth > MOST_DEPTH)
            return fail(reader->err, ERROR_TOO_LARGE, "the JSON nests deeper than the limit of %d",
                        MOST_DEPTH);
    }
    if (lists > MOST_LISTS)
        return fail(reader->err, ERROR_TOO_LARGE,
                    "the JSON has more points than the limit of 2 million vertices");
    return *cost <= COST_PER_BYTE_ALLOWED * most_bytes ||
           fail(reader->err, ERROR_TOO_LARGE,
                "the JSON has more values than the limit, which is what fits in %zu MiB once parsed",
                COST_PER_BYTE_ALLOWED * most_bytes >> 20);
}

json_t *json_parse(reader *reader, span raw, size_t most_bytes) {
    span text;
    size_t cost = 0;
    if (!text_to_utf8(raw, &text, reader->arena, reader->err) || !survey(reader, &text, most_bytes, &cost) ||
        !(arena_answer_for(reader->arena, cost) || fail_memory(reader)))
        return NULL;
    if (span_trimmed(text).size > 0)
        return json_load_text(text, reader->arena->budget, reader->err);
    error_set(reader->err, ERROR_MALFORMED, "line 1, column 1: the body is empty, and JSON was expected");
    return NULL;
}

json_t *json_field(const json_t *object, const char *key) {
    json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

bool fail_at_key(error *err, const char *key) {
    char escaped[sizeof err->pointer];
    size_t length = 0;
    for (; *key && length + 3 < sizeof escaped; key++) {
        bool special = *key == '~' || *key == '/';
        if (special)
            escaped[length++] = '~';
        escaped[length++] = (char)(special ? '0' + (*key == '/') : *key);
    }
    escaped[length] = '\0';
    return fail_within(err, "/%s", escaped);
}

/* Levenshtein's, between the first 32 bytes of each and without regard to case. */
static size_t edit_distance(const char *a, const char *b) {
    size_t row[33], width = strnlen(b, 32);
    for (size_t j = 0; j <= width; j++)
        row[j] = j;
    for (size_t i = 0; i < 32 && a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= width; j++) {
            size_t changed = diagonal + (tolower((uint8_t)a[i]) != tolower((uint8_t)b[j - 1]));
            size_t shifted = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = changed < shifted ? changed : shifted;
        }
    }
    return row[width];
}

void error_unknown(error *err, const char *kind, const char *word, const char *const *known) {
    const char *nearest = known[0];
    for (; *known; known++)
        nearest = edit_distance(word, *known) < edit_distance(word, nearest) ? *known : nearest;
    if (nearest)
        error_set(err, ERROR_INVALID, "unknown %s \"%.64s\"; the nearest known one is \"%s\"", kind, word,
                  nearest);
    else
        error_set(err, ERROR_INVALID, "unknown %s \"%.64s\"; none is taken here", kind, word);
}

bool read_object(reader *reader, json_t *value, const char *const *known) {
    if (!json_is_object(value))
        return fail(reader->err, ERROR_INVALID, "this must be an object");
    for (void *field = json_object_iter(value); field; field = json_object_iter_next(value, field)) {
        const char *key = json_object_iter_key(field), *const *match = known;
        while (*match && strcmp(*match, key) != 0)
            match++;
        if (!*match) {
            error_unknown(reader->err, "field", key, known);
            return fail_at_key(reader->err, key);
        }
    }
    return true;
}

bool read_required(reader *reader, const json_t *object, const char *key) {
    return json_field(object, key) || fail(reader->err, ERROR_INVALID, "\"%s\" is required", key) ||
           fail_at_key(reader->err, key);
}

bool check_range(error *err, double number, range range) {
    if ((range.above ? number > range.least : number >= range.least) && number <= range.most &&
        (!range.whole || number == floor(number)))
        return true;
    return fail(err, ERROR_INVALID,
                "%.10g is out of range: this must be a %snumber %s %.10g and at most %.10g", number,
                range.whole ? "whole " : "", range.above ? "above" : "of at least", range.least, range.most);
}

bool read_number(reader *reader, const json_t *value, range range, double *number) {
    if (!json_is_number(value))
        return fail(reader->err, ERROR_INVALID, "this must be a number%s",
                    json_is_string(value) ? ", without quotes" : "");
    *number = json_number_value(value) + 0.0; /* -0 becomes 0 */
    return check_range(reader->err, *number, range);
}

bool read_number_field(reader *reader, const json_t *object, const char *key, range range, double *number) {
    const json_t *value = json_field(object, key);
    return !value || read_number(reader, value, range, number) || fail_at_key(reader->err, key);
}

bool read_flag_field(reader *reader, const json_t *object, const char *key, bool *flag) {
    const json_t *value = json_field(object, key);
    if (value && !json_is_boolean(value))
        return fail(reader->err, ERROR_INVALID, "this must be true or false") ||
               fail_at_key(reader->err, key);
    *flag = value ? json_is_true(value) : *flag;
    return true;
}

bool read_string_field(reader *reader, const json_t *object, const char *key, const char **string) {
    const json_t *value = json_field(object, key);
    if (!value)
        return true;
    if (!json_is_string(value))
        return fail(reader->err, ERROR_INVALID, "this must be a string") || fail_at_key(reader->err, key);
    *string = arena_string(reader->arena, json_string_value(value), json_string_length(value));
    return *string || fail_memory(reader);
}

bool read_choice_field(reader *reader, const json_t *object, const char *key, const char *const *words,
                       size_t *index) {
    const char *word = words[*index];
    if (!read_string_field(reader, object, key, &word))
        return false;
    for (*index = 0; words[*index]; ++*index)
        if (strcmp(word, words[*index]) == 0)
            return true;
    error_unknown(reader->err, key, word, words);
    return fail_at_key(reader->err, key);
}

bool read_list(reader *reader, const json_t *value, size_t most) {
    if (!json_is_array(value))
        return fail(reader->err, ERROR_INVALID, "this must be a list");
    return json_array_size(value) <= most ||
           fail(reader->err, ERROR_TOO_LARGE, "the list has %zu items, and the limit is %zu",
                json_array_size(value), most);
}

bool read_coordinates(reader *reader, const json_t *list, vec2 *point) {
    return (read_number(reader, json_array_get(list, 0), COORDINATE, &point->x) ||
            fail_within(reader->err, "/0")) &&
           (read_number(reader, json_array_get(list, 1), COORDINATE, &point->y) ||
            fail_within(reader->err, "/1"));
}

bool read_point(reader *reader, const json_t *value, vec2 *point) {
    if (json_array_size(value) != 2)
        return fail(reader->err, ERROR_INVALID, "a point must be [x, y]");
    return read_coordinates(reader, value, point);
}

bool read_chain(reader *reader, const json_t *value, size_t least, chain *line) {
    if (json_array_size(value) < least)
        return fail(reader->err, ERROR_INVALID, "this must be a list of at least %zu points, each [x, y]",
                    least);
    *line = (chain){arena_new(reader->arena, vec2, json_array_size(value)), json_array_size(value)};
    if (!line->points)
        return fail_memory(reader);
    for (size_t i = 0; i < line->count; i++)
        if (!read_point(reader, json_array_get(value, i), &line->points[i]))
            return fail_within(reader->err, "/%zu", i);
    return true;
}

bool read_spot(reader *reader, const json_t *value, spot *result) {
    size_t size = json_array_size(value);
    if (size != 2 && size != 3)
        return fail(reader->err, ERROR_INVALID, "a configuration must be [x, y] or [x, y, theta]");
    *result = (spot){.has_heading = size == 3};
    return read_coordinates(reader, value, &result->pose.at) &&
           (size == 2 ||
            read_number(reader, json_array_get(value, 2), (range){-INFINITY, INFINITY},
                        &result->pose.heading) ||
            fail_within(reader->err, "/2"));
}

bool check_name(error *err, const char *name) {
    size_t length = 0;
    while (isalnum((uint8_t)name[length]) || (length > 0 && name[length] && strchr("._-", name[length])))
        length++;
    return (length > 0 && length <= MOST_NAME_LENGTH && !name[length]) ||
           fail(err, ERROR_INVALID,
                "\"%.80s\" cannot be a name: use up to 64 letters, digits, dots, hyphens and underscores, "
                "and start with a letter or digit",
                name);
}
