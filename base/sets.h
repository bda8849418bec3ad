/* Disjoint sets of numbers. Each set goes by its least member. */
#pragma once

#include "base/arena.h"

/* Each number below `count` in a set of its own. NULL if memory ran out. */
static inline uint32_t *sets_make(size_t count, arena *arena) {
    uint32_t *parents = arena_new(arena, uint32_t, count);
    for (uint32_t i = 0; parents && i < count; i++)
        parents[i] = i;
    return parents;
}

static inline uint32_t sets_find(uint32_t *parents, uint32_t member) {
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

/* False if they were in one set already. */
static inline bool sets_join(uint32_t *parents, uint32_t a, uint32_t b) {
    a = sets_find(parents, a);
    b = sets_find(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
    return a != b;
}
