#include "api/maps/multipart.h"

#include "api/encoding.h"
#include "base/hash.h"

#include <inttypes.h>
#include <strings.h>

static bool has_prefix(span text, const char *prefix) {
    return text.size >= strlen(prefix) && strncasecmp(text.bytes, prefix, strlen(prefix)) == 0;
}

/* A YAML file may start with dashes too, but no header follows them. */
bool is_multipart(span body) {
    span rest = span_trimmed(body), first = span_take_line(&rest);
    return span_starts(first, "--") && first.size <= 200 && has_prefix(rest, "content-");
}

static bool names_part(span header, const char *name) {
    if (!has_prefix(header, "content-disposition:"))
        return false;
    for (const char *semicolon; (semicolon = memchr(header.bytes, ';', header.size));) {
        header = span_trimmed(span_after(header, (size_t)(semicolon - header.bytes) + 1));
        if (!has_prefix(header, "name="))
            continue;
        span value = span_after(header, 5);
        value = span_after(value, span_starts(value, "\""));
        size_t length = strlen(name);
        return has_prefix(value, name) &&
               (value.size == length || value.bytes[length] == '"' || value.bytes[length] == ';');
    }
    return false;
}

bool multipart_find(span body, const char *name, span *content, error *err) {
    span rest = span_trimmed(body), boundary = span_take_line(&rest);
    char delimiter[204] = "\r\n";
    size_t delimiter_size = 2 + (boundary.size < 200 ? boundary.size : 200);
    memcpy(delimiter + 2, boundary.bytes, delimiter_size - 2);
    *content = (span){0};
    for (bool last = false; !last;) {
        bool wanted = false;
        for (span header; (header = span_take_line(&rest)).size > 0;)
            wanted |= names_part(header, name);
        const char *end = memmem(rest.bytes, rest.size, delimiter, delimiter_size);
        if (!end)
            return fail_malformed(err, body, rest.bytes,
                                  "this part of the form has no end: the upload was cut short");
        if (wanted && content->bytes)
            return fail(err, ERROR_INVALID, "the form has two parts named \"%s\"", name);
        if (wanted)
            *content = (span){rest.bytes, (size_t)(end - rest.bytes)};
        rest = span_after(rest, (size_t)(end - rest.bytes) + delimiter_size);
        last = span_starts(span_take_line(&rest), "--");
    }
    return true;
}

void write_multipart(text *out, const form_part *parts, size_t count) {
    uint64_t boundary = 0; /* no file holds its own hash by chance */
    for (size_t i = 0; i < count; i++)
        boundary = hash_bytes(boundary, parts[i].content.bytes, parts[i].content.size);
    for (size_t i = 0; i < count; i++) {
        text_format(out, "--cairn-%016" PRIx64 "\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n",
                    boundary, parts[i].name);
        text_append(out, parts[i].content.bytes, parts[i].content.size);
        text_add(out, "\r\n");
    }
    text_format(out, "--cairn-%016" PRIx64 "--\r\n", boundary);
}
