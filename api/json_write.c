#include "api/json_write.h"

#include "api/encoding.h"

static void add_byte(text *out, char byte) {
    if (out->size < out->capacity || text_reserve(out, 1))
        out->bytes[out->size++] = byte;
}

static void separate(text *out) {
    if (out->size == 0)
        return;
    char last = out->bytes[out->size - 1];
    if (last != '[' && last != '{' && last != ':' && last != ' ')
        add_byte(out, ',');
}

void write_open(text *out, char bracket) {
    separate(out);
    add_byte(out, bracket);
}

void write_close(text *out, char bracket) {
    add_byte(out, bracket);
}

void write_key(text *out, const char *key) {
    write_string(out, key);
    add_byte(out, ':');
}

void write_string(text *out, const char *string) {
    if (!string) {
        write_json(out, span_of("null"));
        return;
    }
    write_open(out, '"');
    for (span rest = span_of(string); rest.size > 0;) {
        uint8_t byte = (uint8_t)rest.bytes[0];
        size_t length = byte < 0x80 ? 1 : utf8_length(rest);
        if (byte == '"' || byte == '\\')
            add_byte(out, '\\');
        if (length == 0 || byte < 0x20 || byte == 0x7f)
            text_format(out, "\\u%04x", length == 0 ? 0xfffdU : byte);
        else if (length == 1)
            add_byte(out, (char)byte);
        else
            text_append(out, rest.bytes, length);
        rest = span_after(rest, length ? length : 1);
    }
    add_byte(out, '"');
}

void write_number(text *out, double number) {
    separate(out);
    if (isfinite(number))
        text_number(out, number);
    else
        text_add(out, "null");
}

void write_json(text *out, span json) {
    separate(out);
    text_append(out, json.bytes, json.size);
}

void write_numbers(text *out, const double *numbers, size_t count) {
    write_open(out, '[');
    for (size_t i = 0; i < count; i++)
        write_number(out, numbers[i]);
    write_close(out, ']');
}

void write_point(text *out, vec2 point) {
    write_numbers(out, (double[]){point.x, point.y}, 2);
}

void write_chain(text *out, chain line) {
    write_open(out, '[');
    for (size_t i = 0; i < line.count; i++)
        write_point(out, line.points[i]);
    write_close(out, ']');
}

void write_pose(text *out, pose pose, bool with_heading) {
    write_numbers(out, (double[]){pose.at.x, pose.at.y, pose.heading}, with_heading ? 3 : 2);
}

void write_open_field(text *out, const char *key, char bracket) {
    write_key(out, key);
    write_open(out, bracket);
}

void write_string_field(text *out, const char *key, const char *string) {
    write_key(out, key);
    write_string(out, string);
}

void write_number_field(text *out, const char *key, double number) {
    write_key(out, key);
    write_number(out, number);
}

void write_flag_field(text *out, const char *key, bool flag) {
    write_key(out, key);
    text_add(out, flag ? "true" : "false");
}
