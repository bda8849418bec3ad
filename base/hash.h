/* 64-bit hashes (XXH3) for keys and checksums. They are stored, so the function must never change.
 * Chain calls by passing one hash as the seed of the next. */
#pragma once

#include <stddef.h>
#include <stdint.h>

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t size);
uint64_t hash_string(uint64_t seed, const char *string);

/* These two take -0 for 0, since it is written as 0 and must read back as the same thing. `size` is in bytes.
 */
uint64_t hash_number(uint64_t seed, double number);
uint64_t hash_doubles(uint64_t seed, const void *doubles, size_t size);
