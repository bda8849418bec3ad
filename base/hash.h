/* 64-bit hashes (XXH3) for keys and checksums. They are stored, so the function must never change.
 * Chain calls by passing one hash as the seed of the next. */
#pragma once

#include <stddef.h>
#include <stdint.h>

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t size);
uint64_t hash_string(uint64_t seed, const char *string);
uint64_t hash_number(uint64_t seed, double number);
