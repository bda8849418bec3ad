#include "server/access/tokens.h"

#include "api/encoding.h"
#include "base/file.h"
#include "server/watch/log.h"

#include <gnutls/crypto.h>
#include <sys/stat.h>

enum { MOST_FILE_BYTES = 4 << 20, LEAST_SAFE_LENGTH = 16, MOST_LENGTH = 1024 };

static bool digest_of(span secret, uint64_t digest[DIGEST_WORDS]) {
    return gnutls_hash_fast(GNUTLS_DIG_SHA256, secret.bytes, secret.size, digest) == 0;
}

static bool is_sendable(span secret) {
    for (size_t i = 0; i < secret.size; i++)
        if ((uint8_t)secret.bytes[i] > '~')
            return false;
    return secret.size > 0 && secret.size <= MOST_LENGTH;
}

static bool parse_line(tokens *result, span line, size_t number, arena *arena, error *err) {
    span name = span_take_word(&line), secret = span_take_word(&line), more = span_trimmed(line);
    if (name.size == 0 ? more.size == 0 : name.bytes[0] == '#')
        return true;
    token next = {.role = word_is(name, "admin")   ? ROLE_ADMIN
                          : word_is(name, "query") ? ROLE_QUERY
                                                   : ROLE_NONE};
    if (next.role == ROLE_NONE || !is_sendable(secret) || (more.size > 0 && more.bytes[0] != '#'))
        return fail(err, ERROR_INVALID,
                    "line %zu must be admin or query, a space, and a token of up to %d ASCII characters",
                    number, MOST_LENGTH);
    if (result->list.count == MOST_TOKENS)
        return fail(err, ERROR_TOO_LARGE, "there are more tokens than the limit of %d", MOST_TOKENS);
    if (!digest_of(secret, next.digest))
        return fail(err, ERROR_INVALID, "GnuTLS has no SHA-256");
    for (const token *known = result->list.items; known && known < result->list.items + result->list.count;
         known++)
        if (known->role != next.role && memcmp(known->digest, next.digest, sizeof next.digest) == 0)
            return fail(err, ERROR_INVALID, "line %zu gives another role to a token that is listed already",
                        number);
    result->short_ones += secret.size < LEAST_SAFE_LENGTH;
    return array_push(arena, &result->list, next) || fail_spent(arena->budget, err);
}

bool tokens_parse(tokens *result, span file, arena *arena, error *err) {
    span rest;
    *result = (tokens){0};
    if (!text_to_utf8(file, &rest, arena, err))
        return false;
    for (size_t number = 1; rest.size > 0; number++)
        if (!parse_line(result, span_take_line(&rest), number, arena, err))
            return false;
    return result->list.count > 0 ||
           fail(err, ERROR_INVALID, "there is no token: write lines such as \"admin TOKEN\"");
}

bool tokens_load(tokens *result, const char *path, arena *arena, error *err) {
    span file;
    if (!file_read(path, MOST_FILE_BYTES, &file, arena, err))
        return false;
    bool parsed = tokens_parse(result, file, arena, err);
    explicit_bzero((char *)file.bytes, file.size);
    if (!parsed)
        return fail(err, ERROR_INVALID, "%s: %s", path, err->detail);
    struct stat facts;
    if (stat(path, &facts) == 0 && (facts.st_mode & S_IROTH))
        log_warning("every user of this machine may read %s: chmod o-r it", path);
    if (result->short_ones > 0)
        log_warning("%zu of the tokens in %s have fewer than %d characters, and could be guessed",
                    result->short_ones, path, LEAST_SAFE_LENGTH);
    return true;
}

role tokens_role(const tokens *tokens, const char *header) {
    span rest = span_of(header ? header : ""), scheme = span_take_word(&rest), secret = span_take_word(&rest);
    uint64_t digest[DIGEST_WORDS];
    if (!word_is(scheme, "Bearer") || span_trimmed(rest).size > 0 || !digest_of(secret, digest))
        return ROLE_NONE;
    unsigned found = ROLE_NONE;
    for (size_t i = 0; i < tokens->list.count; i++) {
        uint64_t difference = 0;
        for (size_t word = 0; word < DIGEST_WORDS; word++)
            difference |= tokens->list.items[i].digest[word] ^ digest[word];
        found |= tokens->list.items[i].role & (unsigned)(((difference | -difference) >> 63) - 1);
    }
    return (role)found;
}
