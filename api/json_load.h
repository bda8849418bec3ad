/* jansson's parser, made safe against running out of memory. Left to itself it then reports a syntax error,
 * drops characters from a token, or aborts. */
#pragma once

#include "base/text.h"

#include <jansson.h>

/* UTF-8 to a tree, for the caller to json_decref. NULL if it is malformed, or memory ran out. */
json_t *json_load_text(span text, budget *budget, error *err);
