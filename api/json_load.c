#include "api/json_load.h"

#include <stdlib.h>

/* jansson survives a failed allocation anywhere but in the buffer that it gathers tokens in, which it doubles
 * from 16 bytes. So requests of those sizes are met from a reserve, and the parse fails at the next other
 * one. Only a token longer than the reserve, at the moment that the machine runs out, is beyond this. */
enum { RESERVE = 4096 };

static _Thread_local struct {
    budget *budget; /* of the parse under way, or NULL */
    size_t used;
    _Alignas(16) char reserve[RESERVE];
} parse;

static void *allocate(size_t size) {
    if (!parse.budget)
        return malloc(size);
    bool ran_out = parse.budget->state == BUDGET_MEMORY || budget_counts_down(parse.budget);
    void *memory = ran_out ? NULL : malloc(size);
    if (memory)
        return memory;
    budget_stop(parse.budget, BUDGET_MEMORY);
    if (size < 16 || (size & (size - 1)) != 0)
        return NULL;
    if (size > RESERVE - parse.used)
        return malloc(size);
    parse.used += size;
    return parse.reserve + parse.used - size;
}

static void release(void *memory) {
    if ((uintptr_t)memory - (uintptr_t)parse.reserve >= RESERVE)
        free(memory);
}

__attribute__((constructor)) static void watch_allocations(void) {
    json_set_alloc_funcs(allocate, release);
}

json_t *json_load_text(span text, budget *budget, error *err) {
    json_error_t fault = {0};
    parse.budget = budget;
    parse.used = 0;
    json_t *value = json_loadb(text.bytes, text.size,
                               JSON_DECODE_ANY | JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &fault);
    parse.budget = NULL;
    if (budget->state == BUDGET_MEMORY || parse.used > 0) {
        json_decref(value);
        budget_explain(budget, err);
        return NULL;
    }
    if (!value)
        error_set(err, ERROR_MALFORMED, "line %d, column %d: %s%s", fault.line, fault.column, fault.text,
                  json_error_code(&fault) == json_error_invalid_utf8 ? "; save the file as UTF-8" : "");
    return value;
}
