/* Sorting by integer keys. Stable, so that results do not depend on the C library. */
#pragma once

#include "base/arena.h"

#include <string.h>

typedef struct {
    uint64_t key;
    uint32_t item;
} keyed;

/* Ascending. Leaves nothing in `scratch`. False if memory ran out. */
bool sort_keyed(keyed *items, size_t count, arena *scratch);

/* A key that orders as the number does. */
static inline uint64_t sort_key_of(double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}
