#include "base/array.h"

#include <string.h>

bool array_grow(arena *arena, void *items, size_t *capacity, size_t count, size_t extra, size_t size) {
    if (extra >= NO_INDEX / 2 - count) {
        budget_stop(arena->budget, BUDGET_MEMORY);
        return false;
    }
    size_t wanted = count + (extra > count ? extra : count);
    wanted = wanted < 16 ? 16 : wanted;
    wanted = wanted >= NO_INDEX / 2 ? count + extra : wanted;
    void *old, *grown = arena_allocate(arena, wanted, size);
    if (!grown)
        return false;
    memcpy(&old, items, sizeof old);
    if (count > 0)
        memcpy(grown, old, count * size);
    memcpy(items, &grown, sizeof grown);
    *capacity = wanted;
    return true;
}
