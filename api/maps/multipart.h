/* multipart/form-data, read by its content: the first line gives the boundary. */
#pragma once

#include "base/text.h"

bool is_multipart(span body);

/* The content of the part with this name; its bytes are NULL if there is none. */
bool multipart_find(span body, const char *name, span *content, error *err);

typedef struct {
    const char *name;
    span content;
} form_part;

void write_multipart(text *out, const form_part *parts, size_t count);
