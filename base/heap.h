/* A four-way min-heap of indices. It has no decrease-key: push again, and skip the stale entry. */
#pragma once

#include "base/array.h"

typedef struct {
    double key;
    uint32_t item;
} heap_entry;

typedef ARRAY(heap_entry) heap;

static inline bool heap_push(arena *arena, heap *heap, double key, uint32_t item) {
    if (!array_reserve(arena, heap, 1))
        return false;
    size_t at = heap->count++;
    for (; at > 0 && key < heap->items[(at - 1) / 4].key; at = (at - 1) / 4)
        heap->items[at] = heap->items[(at - 1) / 4];
    heap->items[at] = (heap_entry){key, item};
    return true;
}

/* The heap must not be empty. */
static inline heap_entry heap_pop(heap *heap) {
    heap_entry *items = heap->items, top = items[0], last = items[--heap->count];
    size_t at = 0;
    for (size_t first = 1; first < heap->count; first = 4 * at + 1) {
        size_t least = first, end = first + 4 < heap->count ? first + 4 : heap->count;
        for (size_t child = first + 1; child < end; child++)
            least = items[child].key < items[least].key ? child : least;
        if (items[least].key >= last.key)
            break;
        items[at] = items[least];
        at = least;
    }
    items[at] = last;
    return top;
}
