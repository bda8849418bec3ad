/* A set of 64-bit keys, by open addressing. All zeros is an empty one. */
#pragma once

#include "base/arena.h"

typedef struct {
    uint64_t *slots; /* a key plus 1, or 0 */
    size_t count, size;
} key_set;

static inline uint64_t *key_set_slot(const key_set *set, uint64_t stored) {
    size_t at = (size_t)(stored * UINT64_C(0x9e3779b97f4a7c15) >> (64 - __builtin_ctzll(set->size)));
    while (set->slots[at] != 0 && set->slots[at] != stored)
        at = (at + 1) & (set->size - 1);
    return &set->slots[at];
}

/* The key must not be UINT64_MAX. False if memory ran out. */
static inline bool key_set_add(key_set *set, uint64_t key, bool *is_new, arena *arena) {
    if (2 * set->count >= set->size) {
        key_set larger = {.count = set->count, .size = set->size ? 4 * set->size : 256};
        larger.slots = arena_zeroed(arena, uint64_t, larger.size);
        if (!larger.slots)
            return false;
        for (size_t i = 0; i < set->size; i++)
            if (set->slots[i] != 0)
                *key_set_slot(&larger, set->slots[i]) = set->slots[i];
        *set = larger;
    }
    uint64_t *slot = key_set_slot(set, key + 1);
    *is_new = *slot == 0;
    *slot = key + 1;
    set->count += *is_new;
    return true;
}
