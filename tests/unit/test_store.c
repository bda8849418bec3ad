#include "storage/blobs.h"
#include "storage/documents.h"
#include "storage/schema.h"
#include "storage/sql.h"
#include "tests/unit/fixture.h"

#include <stdlib.h>
#include <unistd.h>

static char folder[] = "/tmp/cairn-test-XXXXXX";
static store *opened;

static void open_store(void) {
    fixture_open();
    cr_assert_not_null(mkdtemp(folder));
    opened = store_open(folder, &test_error);
    cr_assert_not_null(opened, "%s", test_error.detail);
}

static void remove_store(void) {
    store_close(opened);
    unlink(json_text("%s/cairn.db", folder));
    unlink(json_text("%s/cairn.lock", folder));
    rmdir(folder);
    fixture_close();
}

TestSuite(store, .init = open_store, .fini = remove_store);

static int64_t scalar(const char *sql) {
    store_begin(opened);
    int64_t value = sql_scalar(opened, sql, NULL);
    cr_assert(store_end(opened, &test_error), "%s", test_error.detail);
    return value;
}

static bool migrate_with(const char *first, const char *second) {
    const char **steps = arena_zeroed(&test_arena, const char *, schema_format + 2);
    steps[schema_format] = first;
    steps[schema_format + 1] = second;
    store_begin(opened);
    schema_migrate(opened, steps, schema_format + 2);
    return store_end(opened, &test_error);
}

Test(store, migrations_are_taken_in_order_and_all_or_none) {
    scalar("INSERT INTO robots VALUES ('a', '{}')");
    cr_expect_not(migrate_with("ALTER TABLE robots ADD colour DEFAULT 1", "NOT SQL"));
    cr_expect_eq(scalar("PRAGMA user_version"), (int64_t)schema_format);
    cr_expect(
        migrate_with("ALTER TABLE robots ADD colour DEFAULT 1", "UPDATE robots SET colour = colour + 6"));
    cr_expect(migrate_with("NOT SQL", "NOT SQL"), "steps that were taken are not taken again");
    cr_expect_eq(scalar("SELECT colour FROM robots"), 7);
}

Test(store, a_newer_or_busy_store_is_refused) {
    cr_expect_null(store_open(folder, &test_error));
    cr_expect_not_null(strstr(test_error.detail, "another daemon"));
    scalar("PRAGMA user_version = 999");
    store_close(opened);
    opened = store_open(folder, &test_error);
    cr_expect(!opened && strstr(test_error.detail, "newer Cairn"));
}

Test(store, a_failed_transaction_changes_nothing) {
    error why = {ERROR_INVALID};
    store_begin(opened);
    store_put_robot(opened, "x'); DROP TABLE robots; --", span_of("{}"));
    store_fail(opened, &why);
    cr_expect(!store_end(opened, &test_error) && test_error.code == ERROR_INVALID);
    cr_expect_eq(scalar("SELECT count(*) FROM robots"), 0);
}

static bool reads_back(span written) {
    unsigned char *bytes;
    size_t size;
    cr_assert(store_read_blob(opened, UINT64_MAX, &bytes, &size, &test_arena, &test_error));
    cr_assert(!bytes || (size == written.size && memcmp(bytes, written.bytes, size) == 0));
    return bytes != NULL;
}

Test(store, a_blob_reads_back_only_when_sealed_and_undamaged) {
    static const char *const damages[] = {
        "UPDATE chunks SET bytes = zeroblob(length(bytes)) WHERE start = 1048576",
        "DELETE FROM chunks WHERE start = 0",
        "UPDATE chunks SET start = 5 WHERE start = 1048576",
        "UPDATE blobs SET size = 1e15",
    };
    char *bytes = arena_new(&test_arena, char, 9500000);
    for (size_t i = 0; i < 9500000; i++)
        bytes[i] = (char)(i % 113);
    span written = {bytes, 9500000};
    for (size_t i = 0; i < COUNT_OF(damages); i++) {
        blob_facts facts = {0};
        cr_assert(store_write_blob(opened, UINT64_MAX, written, &facts, &test_budget, &test_error));
        cr_expect_not(reads_back(written));
        store_begin(opened);
        store_seal_blob(opened, UINT64_MAX, &facts);
        cr_assert(store_end(opened, &test_error));
        cr_expect(reads_back(written));
        scalar(damages[i]);
        cr_expect_not(reads_back(written), "%s", damages[i]);
    }
}
