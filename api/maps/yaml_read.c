#include "api/maps/yaml_read.h"

#include <strings.h>
#include <yaml.h>

enum { MOST_DEPTH = 32, MOST_VALUES = 4000000, VALUES_A_CHARGE = 16384, VALUE_COST = 150 };

typedef struct {
    yaml_parser_t parser;
    yaml_event_t event; /* the current one */
    size_t values;
    error *err;
    arena *arena;
} yaml_stream;

static json_t *malformed(const yaml_stream *stream, yaml_mark_t mark, const char *cause) {
    error_set(stream->err, ERROR_MALFORMED, "line %zu, column %zu of the YAML: %s", mark.line + 1,
              mark.column + 1, cause);
    return NULL;
}

static bool advance(yaml_stream *stream) {
    yaml_event_delete(&stream->event);
    if (yaml_parser_parse(&stream->parser, &stream->event))
        return true;
    const yaml_parser_t *parser = &stream->parser;
    if (parser->error == YAML_READER_ERROR)
        return fail(stream->err, ERROR_MALFORMED,
                    "line %zu, column %zu of the YAML or later: %s at byte %zu; save the file as UTF-8",
                    parser->mark.line + 1, parser->mark.column + 1, parser->problem, parser->problem_offset);
    malformed(stream, parser->problem_mark, parser->problem ? parser->problem : "memory ran out");
    return false;
}

static json_t *scalar_of(const yaml_event_t *event) {
    const char *text = (const char *)event->data.scalar.value;
    double number;
    if (event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE)
        return json_string(text);
    if (!text[0] || strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0)
        return json_null();
    if (strcasecmp(text, "true") == 0 || strcasecmp(text, "false") == 0)
        return json_boolean(strcasecmp(text, "true") == 0);
    return parse_number(text, &number) ? json_real(number) : json_string(text);
}

static json_t *read_node(yaml_stream *stream, size_t depth);

static bool read_item(yaml_stream *stream, json_t *list, size_t depth) {
    return json_array_append_new(list, read_node(stream, depth)) == 0;
}

static bool read_pair(yaml_stream *stream, json_t *object, size_t depth) {
    if (stream->event.type != YAML_SCALAR_EVENT)
        return malformed(stream, stream->event.start_mark, "a key must be a plain word") != NULL;
    if (json_object_get(object, (const char *)stream->event.data.scalar.value))
        return malformed(stream, stream->event.start_mark, "this key is given twice") != NULL;
    json_t *key = json_string((const char *)stream->event.data.scalar.value);
    bool read = key && advance(stream) &&
                json_object_set_new(object, json_string_value(key), read_node(stream, depth)) == 0;
    json_decref(key);
    return read;
}

/* Reads the node that starts with the current event, and stops on its last. */
static json_t *read_node(yaml_stream *stream, size_t depth) {
    yaml_event_type_t type = stream->event.type;
    if (depth > MOST_DEPTH || ++stream->values > MOST_VALUES) {
        error_set(stream->err, ERROR_TOO_LARGE,
                  "the YAML passes the limit of 32 levels of nesting or 4 million values");
        return NULL;
    }
    if (stream->values % VALUES_A_CHARGE == 0 &&
        !arena_answer_for(stream->arena, VALUES_A_CHARGE * VALUE_COST)) {
        budget_explain(stream->arena->budget, stream->err);
        return NULL;
    }
    if (type == YAML_SCALAR_EVENT)
        return scalar_of(&stream->event);
    if (type != YAML_SEQUENCE_START_EVENT && type != YAML_MAPPING_START_EVENT)
        return malformed(stream, stream->event.start_mark,
                         type == YAML_ALIAS_EVENT ? "aliases are not followed: write the value out"
                                                  : "a value was expected");
    bool is_list = type == YAML_SEQUENCE_START_EVENT;
    json_t *node = is_list ? json_array() : json_object();
    while (node && advance(stream)) {
        if (stream->event.type == YAML_SEQUENCE_END_EVENT || stream->event.type == YAML_MAPPING_END_EVENT)
            return node;
        if (!(is_list ? read_item(stream, node, depth + 1) : read_pair(stream, node, depth + 1)))
            break;
    }
    json_decref(node);
    return NULL;
}

static json_t *read_document(yaml_stream *stream) {
    do {
        if (!advance(stream))
            return NULL;
    } while (stream->event.type == YAML_STREAM_START_EVENT ||
             stream->event.type == YAML_DOCUMENT_START_EVENT);
    return read_node(stream, 0);
}

json_t *yaml_parse(reader *reader, span raw) {
    yaml_stream stream = {.err = reader->err, .arena = reader->arena};
    span text;
    json_t *value = NULL;
    error_set(reader->err, ERROR_OVERLOADED,
              "memory ran out while the YAML was parsed"); /* unless more is known */
    if (text_to_utf8(raw, &text, reader->arena, reader->err) && yaml_parser_initialize(&stream.parser)) {
        yaml_parser_set_input_string(&stream.parser, (const unsigned char *)text.bytes, text.size);
        value = read_document(&stream);
        yaml_event_delete(&stream.event);
        yaml_parser_delete(&stream.parser);
    }

    return value;
}
