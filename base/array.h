/* Growable arrays in an arena. All zeros is an empty one. Growing moves the items, and must not happen
 * between an arena_here and its arena_rewind if the array is to outlive them. */
#pragma once

#include "base/arena.h"

#define COUNT_OF(items) (sizeof(items) / sizeof(__typeof__(*(items))))

/* The index that stands for no item. Arrays stop growing before they reach it. */
#define NO_INDEX UINT32_MAX

#define ARRAY(type)                                           \
    struct {                                                  \
        type *items; /* NOLINT(bugprone-macro-parentheses) */ \
        size_t count, capacity;                               \
    }

typedef ARRAY(uint32_t) index_array;

/* Makes room for `extra` more items. False if memory ran out. */
#define array_reserve(arena, array, extra)                    \
    ((array)->capacity - (array)->count >= (size_t)(extra) || \
     array_grow(arena, &(array)->items, &(array)->capacity, (array)->count, extra, sizeof *(array)->items))

/* Appends an item, which must not refer to the array's count. False if memory ran out. */
#define array_push(arena, array, ...) \
    (array_reserve(arena, array, 1) && ((array)->items[(array)->count++] = (__VA_ARGS__), true))

/* Has the next push copy the items, for an array that shares them with another. */
#define array_unshare(array) ((array)->capacity = (array)->count)

/* For the macros above. `items` is the address of the array's pointer. */
bool array_grow(arena *arena, void *items, size_t *capacity, size_t count, size_t extra, size_t size);
