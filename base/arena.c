#include "base/arena.h"

#include <string.h>

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define CHECKS_ADDRESSES
#endif
#endif

#if defined __SANITIZE_ADDRESS__ || defined CHECKS_ADDRESSES
#include <sanitizer/asan_interface.h>
#define GUARD 16
#define forbid(memory, size) ASAN_POISON_MEMORY_REGION(memory, size)
#define permit(memory, size) ASAN_UNPOISON_MEMORY_REGION(memory, size)
#else
#define GUARD 0
#define forbid(memory, size) ((void)0)
#define permit(memory, size) ((void)0)
#endif

enum { FIRST_BLOCK = 8 << 10, LARGEST_SHARED_BLOCK = 4 << 20 };

struct arena_block {
    arena_block *older;
    size_t size;
    _Alignas(16) unsigned char bytes[];
};

arena arena_make(budget *budget) {
    return (arena){.budget = budget, .charged = budget->memory};
}

static void free_block(arena *arena, arena_block *block) {
    if (block)
        allowance_free(arena->charged, block, sizeof *block + block->size);
}

static bool add_block(arena *arena, size_t needed) {
    arena_block *block = arena->spare;
    if (block && block->size >= needed) {
        arena->spare = NULL;
    } else {
        size_t size = arena->newest ? 2 * arena->newest->size : FIRST_BLOCK;
        size = size > LARGEST_SHARED_BLOCK ? LARGEST_SHARED_BLOCK : size;
        size = size < needed ? needed : size;
        block = budget_resize(arena->budget, NULL, 0, sizeof *block + size);
        if (!block)
            return false;
        block->size = size;
        forbid(block->bytes, size);
    }
    block->older = arena->newest;
    arena->newest = block;
    arena->used = 0;
    return true;
}

void *arena_allocate(arena *arena, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4 ||
        budget_counts_down(arena->budget)) {
        budget_stop(arena->budget, BUDGET_MEMORY);
        return NULL;
    }
    size_t padded = (bytes + GUARD + 15) & ~(size_t)15;
    if ((!arena->newest || arena->newest->size - arena->used < padded) && !add_block(arena, padded))
        return NULL;
    void *memory = arena->newest->bytes + arena->used;
    arena->used += padded;
    permit(memory, bytes);
    return memory;
}

void *arena_allocate_zeroed(arena *arena, size_t count, size_t size) {
    void *memory = arena_allocate(arena, count, size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void *arena_copy(arena *arena, const void *items, size_t count, size_t size) {
    void *memory = arena_allocate(arena, count, size);
    return memory && count > 0 ? memcpy(memory, items, count * size) : memory;
}

char *arena_string(arena *arena, const char *bytes, size_t length) {
    char *copy = arena_zeroed(arena, char, length + 1);
    return copy && length > 0 ? memcpy(copy, bytes, length) : copy;
}

static void retire(arena *arena, arena_block *block) {
    bool worth_keeping =
        block->size <= LARGEST_SHARED_BLOCK && (!arena->spare || arena->spare->size < block->size);
    free_block(arena, worth_keeping ? arena->spare : block);
    if (worth_keeping) {
        forbid(block->bytes, block->size);
        arena->spare = block;
    }
}

void arena_rewind(arena *arena, arena_mark mark) {
    while (arena->newest != mark.block) {
        arena_block *block = arena->newest;
        arena->newest = block->older;
        retire(arena, block);
    }
    arena->used = mark.used;
    if (mark.block)
        forbid(mark.block->bytes + mark.used, mark.block->size - mark.used);
}

void arena_free(arena *arena) {
    arena_rewind(arena, (arena_mark){0});
    free_block(arena, arena->spare);
    arena->spare = NULL;
}

size_t arena_size(const arena *arena) {
    size_t size = arena->spare ? sizeof(arena_block) + arena->spare->size : 0;
    for (const arena_block *block = arena->newest; block; block = block->older)
        size += sizeof *block + block->size;
    return size;
}

void arena_detach(arena *arena) {
    allowance_free(arena->charged, NULL, arena_size(arena));
    arena->charged = NULL;
    arena->budget = NULL;
}
