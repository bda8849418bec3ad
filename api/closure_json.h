/* Closures to and from JSON. */
#pragma once

#include "api/obstacle_json.h"
#include "storage/closures.h"

enum { MOST_CLOSURES = 1000, MOST_CLOSURE_VERTICES = 1000 };

/* From a PUT's body or a stored document. The obstacle's id is the name; *seconds is 0 without a "ttl_s". */
bool closure_from_document(reader *reader, const char *name, span document, obstacle *obstacle,
                           double *seconds);

/* As it is stored. */
void write_closure_document(text *out, const obstacle *obstacle);

/* As users see it, with the time that it has left. It can be PUT back as it is. */
void write_closure(text *out, const closure *closure, int64_t now);
