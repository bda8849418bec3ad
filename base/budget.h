/* What a piece of work may spend: time, memory and threads. It goes down into every loop that can be
 * long. Once stopped it stays stopped and remembers why, so code that cannot go on returns false and
 * leaves the explaining to whoever owns the budget. Any thread may stop it or read its progress. */
#pragma once

#include "base/error.h"

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

/* Bytes that several budgets draw on together. */
typedef struct {
    size_t limit;
    atomic_size_t used;
    /* Optional. Is asked about each rise, with the new total, and may refuse it; any thread may call it. */
    bool (*admits)(void *context, size_t total);
    void *context;
    /* For tests of running out: the allocation that brings this from 1 to 0 fails. */
    atomic_size_t countdown;
} allowance;

typedef enum { BUDGET_OPEN, BUDGET_DEADLINE, BUDGET_CANCELLED, BUDGET_MEMORY } budget_state;

/* All zeros is a budget without limits, on one thread. */
typedef struct {
    int64_t deadline;  /* on clock_now(); 0 for none */
    allowance *memory; /* NULL for no limit */
    unsigned threads;  /* the most that parallel_for may use */
    _Atomic budget_state state;
    _Atomic float progress; /* 0 to 1 */
    atomic_bool gives_way;  /* to more urgent work: budget_ok then sleeps through most of the time */
} budget;

/* Whether work may go on. Reads the clock. */
bool budget_ok(budget *budget);

/* The same for loops whose steps are short: looks once in `period` steps. */
static inline bool budget_ok_every(budget *budget, size_t period, size_t step) {
    return step % period != period - 1 || budget_ok(budget);
}

static inline bool budget_stopped(const budget *budget) {
    return atomic_load_explicit(&budget->state, memory_order_relaxed) != BUDGET_OPEN;
}

/* The first reason given is the one that is kept. */
void budget_stop(budget *budget, budget_state why);

/* Records that `done` of `total` steps are over, in a phase that spans [from, to] of the whole. */
void budget_report(budget *budget, float from, float to, size_t done, size_t total);

/* Sets the error that tells a user why the budget stopped. */
void budget_explain(const budget *budget, error *err);
#define fail_spent(budget, err) (budget_explain(budget, err), false)

/* Whether the allowance's countdown picks this allocation, which then stops the budget. */
static inline bool budget_counts_down(budget *budget) {
    allowance *memory = budget->memory;
    if (!memory || atomic_load_explicit(&memory->countdown, memory_order_relaxed) == 0 ||
        --memory->countdown > 0)
        return false;
    budget_stop(budget, BUDGET_MEMORY);
    return true;
}

/* realloc, charged to the allowance. On failure it stops the budget, keeps `memory` and returns NULL. */
void *budget_resize(budget *budget, void *memory, size_t old_size, size_t new_size);

/* Frees what budget_resize gave. `from` may be NULL, as a budget's may. */
void allowance_free(allowance *from, void *memory, size_t size);
