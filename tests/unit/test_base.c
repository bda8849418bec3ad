#include "base/clock.h"
#include "base/heap.h"
#include "base/parallel.h"
#include "base/sort.h"
#include "tests/unit/fixture.h"

SUITE(base);

Test(base, an_arena_keeps_within_its_allowance_and_pays_it_back) {
    allowance memory = {.limit = 1 << 20};
    budget limited = {.memory = &memory};
    arena arena = arena_make(&limited);
    cr_assert_not_null(arena_allocate(&arena, 1000, 500));
    cr_expect_null(arena_allocate(&arena, 1000, 600));
    cr_expect_eq(limited.state, BUDGET_MEMORY);
    cr_expect_null(arena_allocate(&arena, SIZE_MAX / 2, 3));
    arena_free(&arena);
    cr_expect_eq(memory.used, 0);
}

Test(base, a_rewound_arena_uses_its_memory_again) {
    arena arena = arena_make(&test_budget);
    size_t sizes[3];
    for (size_t round = 0; round < 3; round++) {
        for (int i = 0; i < 10; i++)
            memset(arena_allocate(&arena, 1, 5000), i, 5000);
        arena_rewind(&arena, (arena_mark){0});
        sizes[round] = arena_size(&arena);
    }
    cr_expect_eq(sizes[1], sizes[2]);
    arena_free(&arena);
}

Test(base, a_budget_keeps_the_first_reason_that_it_stopped) {
    budget late = {.deadline = clock_now() - 1};
    cr_expect_not(budget_ok(&late));
    budget_stop(&late, BUDGET_MEMORY);
    budget_explain(&late, &test_error);
    cr_expect_not_null(strstr(test_error.detail, "timeout_ms"));
}

Test(base, the_heap_and_the_stable_sort_agree) {
    rng rng = {1};
    for (uint32_t count = 0; count < 3000; count = 2 * count + 1) {
        keyed *items = arena_new(&test_arena, keyed, count);
        heap heap = {0};
        for (uint32_t i = 0; i < count; i++) {
            double key = round(rng_between(&rng, -50, 50)) / 7 + 0.0;
            items[i] = (keyed){sort_key_of(key), i};
            cr_assert(heap_push(&test_arena, &heap, key, i));
        }
        cr_assert(sort_keyed(items, count, &test_arena));
        size_t wrong = 0;
        for (uint32_t i = 0; i < count; i++)
            wrong += sort_key_of(heap_pop(&heap).key) != items[i].key ||
                     (i > 0 && items[i - 1].key == items[i].key && items[i - 1].item > items[i].item);
        cr_expect_eq(wrong, 0);
    }
}

static bool count_turn(void *turns, size_t index, arena *kept, arena *scratch) {
    (void)kept, (void)scratch;
    ((int *)turns)[index]++;
    return index != 700;
}

Test(base, a_parallel_loop_takes_each_turn_once_and_reports_a_failure) {
    int turns[1000] = {0}, others = 0;
    crew crew = {0};
    test_budget.threads = 4;
    cr_expect(parallel_for(&crew, &test_budget, 700, count_turn, turns));
    for (size_t i = 0; i < 1000; i++)
        others += turns[i] != (i < 700);
    cr_expect_eq(others, 0);
    cr_expect_not(parallel_for(&crew, &test_budget, 1000, count_turn, turns));
    crew_free(&crew);
}

Test(base, an_archive_that_is_cut_short_is_noticed) {
    _Alignas(16) unsigned char bytes[64];
    uint32_t count = 3, *items = (uint32_t[]){7, 8, 9};
    archive writer = {ARCHIVE_WRITE, bytes, sizeof bytes};
    archive_value(&writer, count);
    archive_array(&writer, items, count);
    for (size_t size = 0; size <= writer.at; size++) {
        archive reader = {ARCHIVE_READ, bytes, size};
        count = 0;
        archive_value(&reader, count);
        archive_array(&reader, items, count);
        cr_expect_eq(reader.overrun, size < writer.at);
    }
    cr_expect_eq(items[2], 9);
}
