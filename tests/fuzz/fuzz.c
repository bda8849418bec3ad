#include "tests/fuzz/fuzz.h"

#include "base/clock.h"

#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *name;
    fuzz_target *run;
} targets[] = {{"map", fuzz_map},
               {"image", fuzz_image},
               {"tokens", fuzz_tokens},
               {"request", fuzz_request},
               {"kernel", fuzz_kernel}};

void fuzz_require(bool holds, const char *message) {
    if (holds)
        return;
    fprintf(stderr, "%s\n", message);
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *wanted = getenv("FUZZ_TARGET");
    size_t index = 0;
    while (index < COUNT_OF(targets) && !(wanted && strcmp(wanted, targets[index].name) == 0))
        index++;
    fuzz_require(index < COUNT_OF(targets), "set FUZZ_TARGET to the name of a folder in tests/fuzz/seeds");
    allowance memory = {.limit = 128 << 20};
    budget budget = {.deadline = clock_now() + 200 * MILLISECOND, .memory = &memory};
    arena arena = arena_make(&budget);
    error err = {ERROR_NONE};
    if (index < COUNT_OF(targets))
        targets[index].run(&(reader){&arena, &err}, (span){(const char *)bytes, size});
    arena_free(&arena);
    fuzz_require(memory.used == 0, "memory was not given back to its allowance");
    return 0;
}
