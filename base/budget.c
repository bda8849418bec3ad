#include "base/budget.h"

#include "base/clock.h"

#include <stdlib.h>

/* A thread's priority cannot be raised again once it is lowered, so this is done by hand. */
static void give_way(void) {
    const int64_t period = 80 * MILLISECOND, own_share = 5 * MILLISECOND, phase = clock_now() % period;
    if (phase >= own_share)
        nanosleep(&(struct timespec){.tv_nsec = (long)(period - phase)}, NULL);
}

bool budget_ok(budget *budget) {
    if (atomic_load_explicit(&budget->gives_way, memory_order_relaxed))
        give_way();
    if (budget->deadline != 0 && clock_now() >= budget->deadline)
        budget_stop(budget, BUDGET_DEADLINE);
    return !budget_stopped(budget);
}

void budget_stop(budget *budget, budget_state why) {
    budget_state open = BUDGET_OPEN;
    atomic_compare_exchange_strong(&budget->state, &open, why);
}

void budget_report(budget *budget, float from, float to, size_t done, size_t total) {
    float progress = done >= total ? to : from + (to - from) * (float)done / (float)total;
    if (progress > atomic_load_explicit(&budget->progress, memory_order_relaxed))
        atomic_store_explicit(&budget->progress, progress, memory_order_relaxed);
}

void budget_explain(const budget *budget, error *err) {
    budget_state state = atomic_load(&budget->state);
    if (state == BUDGET_DEADLINE)
        error_set(err, ERROR_OVERLOADED, "the time ran out: raise timeout_ms, or ask for less at once");
    else if (state == BUDGET_CANCELLED)
        error_set(err, ERROR_OVERLOADED, "the work was cancelled");
    else if (budget->memory)
        error_set(err, ERROR_TOO_LARGE, "this needs more than the memory limit of %zu MB: raise --memory-mb",
                  budget->memory->limit >> 20);
    else
        error_set(err, ERROR_TOO_LARGE, "this needs more memory than the machine has");
}

static void refund(allowance *to, size_t size) {
    if (to)
        atomic_fetch_sub(&to->used, size);
}

static bool charge(allowance *to, size_t size) {
    if (!to)
        return true;
    if (size > to->limit)
        return false;
    size_t before = atomic_fetch_add(&to->used, size);
    if (before <= to->limit - size && (!to->admits || to->admits(to->context, before + size)))
        return true;
    refund(to, size);
    return false;
}

void *budget_resize(budget *budget, void *memory, size_t old_size, size_t new_size) {
    void *moved = NULL;
    if (!budget_counts_down(budget) && charge(budget->memory, new_size)) {
        moved = realloc(memory, new_size ? new_size : 1);
        refund(budget->memory, moved ? old_size : new_size);
    }
    if (!moved)
        budget_stop(budget, BUDGET_MEMORY);
    return moved;
}

void allowance_free(allowance *from, void *memory, size_t size) {
    free(memory);
    refund(from, size);
}
