/* Memory that is freed all at once, or back to a mark. One thread uses an arena at a time.
 * An allocation that fails returns NULL and stops the arena's budget. */
#pragma once

#include "base/budget.h"

typedef struct arena_block arena_block;

typedef struct {
    budget *budget;     /* may be swapped for another that draws on the same allowance */
    allowance *charged; /* the budget's, kept so that the arena may outlive it */
    arena_block *newest;
    arena_block *spare; /* kept on rewinding, so that repeated work stops calling malloc */
    size_t used;        /* of the newest block */
} arena;

typedef struct {
    arena_block *block;
    size_t used;
} arena_mark;

arena arena_make(budget *budget);
void arena_free(arena *arena);

/* Room for `count` items, aligned to 16 bytes. A count of 0 succeeds. */
void *arena_allocate(arena *arena, size_t count, size_t size) __attribute__((malloc));
void *arena_allocate_zeroed(arena *arena, size_t count, size_t size) __attribute__((malloc));
void *arena_copy(arena *arena, const void *items, size_t count, size_t size);

/* Charges the allowance, until the arena is rewound, for memory that a library takes by itself. */
static inline bool arena_answer_for(arena *arena, size_t size) {
    return size < (1 << 20) || arena_allocate(arena, size, 1); /* never touched, so it takes no pages */
}

/* A copy of `length` bytes with a NUL after them. */
char *arena_string(arena *arena, const char *bytes, size_t length);

#define arena_new(arena, type, count) ((type *)arena_allocate(arena, count, sizeof(type)))
#define arena_zeroed(arena, type, count) ((type *)arena_allocate_zeroed(arena, count, sizeof(type)))

static inline arena_mark arena_here(const arena *arena) {
    return (arena_mark){arena->newest, arena->used};
}

/* Frees all that was allocated since the mark. A mark of zeros stands for the beginning. */
void arena_rewind(arena *arena, arena_mark mark);

/* The bytes that the arena holds. */
size_t arena_size(const arena *arena);

/* Takes the arena off its budget and allowance, for memory that is kept after the work that filled it.
 * It can then be freed, but not allocated from. */
void arena_detach(arena *arena);
