/* Who may do what. Only digests of the tokens are kept, and no message ever quotes one. */
#pragma once

#include "base/array.h"
#include "base/text.h"

/* Each may do all that those before it may. */
typedef enum { ROLE_NONE, ROLE_QUERY, ROLE_ADMIN } role;

enum { MOST_TOKENS = 10000, DIGEST_WORDS = 4 };

typedef struct {
    uint64_t digest[DIGEST_WORDS];
    role role;
} token;

typedef struct {
    ARRAY(token) list;
    size_t short_ones; /* that could be guessed */
} tokens;

/* From lines of ROLE TOKEN, with blank lines and # comments. There must be at least one. */
bool tokens_parse(tokens *result, span file, arena *arena, error *err);

/* The same from a file; warns in the log of what is unsafe about it. */
bool tokens_load(tokens *result, const char *path, arena *arena, error *err);

/* The role that an Authorization header proves. Its time depends on neither which token matches nor how
 * nearly. `header` may be NULL. */
role tokens_role(const tokens *tokens, const char *header);
