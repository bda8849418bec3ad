#include "storage/blobs.h"

#include "base/hash.h"
#include "storage/sql.h"

enum { CHUNK = 1 << 20, TURN = 8 * CHUNK };

bool store_write_blob(store *store, uint64_t id, span bytes, blob_facts *facts, budget *budget, error *err) {
    facts->size = bytes.size;
    facts->checksum = hash_bytes(id, bytes.bytes, bytes.size);
    for (size_t turn = 0; turn < bytes.size; turn += TURN) {
        if (!budget_ok(budget))
            return fail_spent(budget, err);
        store_begin(store);
        if (turn == 0)
            store_delete_blob(store, id);
        for (size_t start = turn; start < bytes.size && start < turn + TURN; start += CHUNK) {
            span chunk = {bytes.bytes + start, bytes.size - start < CHUNK ? bytes.size - start : CHUNK};
            sql_run(store, "INSERT INTO chunks VALUES (?, ?, ?)",
                    SQL_VALUES(sql_key(id), sql_integer((int64_t)start), sql_blob(chunk)));
        }
        if (!store_end(store, err))
            return false;
    }
    return true;
}

/* Reads the chunk that starts at `start` straight into place, and gives its size: 0 if none fits there. */
static size_t read_chunk(store *store, uint64_t id, unsigned char *bytes, size_t start, size_t size) {
    int64_t row = sql_scalar(store, "SELECT rowid FROM chunks WHERE id = ? AND start = ?",
                             SQL_VALUES(sql_key(id), sql_integer((int64_t)start)));
    sqlite3_blob *chunk = NULL;
    int length = sqlite3_blob_open(store->database, "main", "chunks", "bytes", row, 0, &chunk) == SQLITE_OK
                     ? sqlite3_blob_bytes(chunk)
                     : 0;
    bool read = length > 0 && (size_t)length <= size - start &&
                sqlite3_blob_read(chunk, bytes + start, length, 0) == SQLITE_OK;
    int cause = read ? SQLITE_OK : sqlite3_errcode(store->database);
    if (cause == SQLITE_NOMEM || cause == SQLITE_BUSY) /* the chunk may be sound */
        sql_note_failure(store);
    sqlite3_blob_close(chunk);
    return read ? (size_t)length : 0;
}

bool store_read_blob(store *store, uint64_t id, unsigned char **bytes, size_t *size, arena *arena,
                     error *err) {
    *bytes = NULL;
    store_begin(store);
    blob_facts facts = store_blob_facts(store, id);
    int64_t held =
        sql_scalar(store, "SELECT sum(length(bytes)) FROM chunks WHERE id = ?", SQL_VALUES(sql_key(id)));
    if (!store_end(store, err))
        return false;
    if (facts.size == 0 || facts.size != (uint64_t)held)
        return true;
    unsigned char *whole = arena_allocate(arena, facts.size, 1);
    if (!whole)
        return fail_spent(arena->budget, err);
    size_t filled = 0;
    for (size_t length = 1; length > 0 && filled < facts.size; filled += length) {
        store_begin(store);
        length = read_chunk(store, id, whole, filled, facts.size);
        if (!store_end(store, err))
            return false;
    }
    *size = filled;
    *bytes = filled == facts.size && hash_bytes(id, whole, filled) == facts.checksum ? whole : NULL;
    return true;
}

void store_seal_blob(store *store, uint64_t id, const blob_facts *facts) {
    sql_run(store, "INSERT OR REPLACE INTO blobs VALUES (?, ?, ?, ?, ?, ?, ?)",
            SQL_VALUES(sql_key(id), sql_key(facts->size), sql_key(facts->checksum), sql_key(facts->vertices),
                       sql_key(facts->edges), sql_key(facts->motion_checks), sql_real(facts->build_ms)));
}

blob_facts store_blob_facts(store *store, uint64_t id) {
    blob_facts facts = {0};
    uint64_t *counts[] = {&facts.size, &facts.checksum, &facts.vertices, &facts.edges, &facts.motion_checks};
    sqlite3_stmt *row = sql_start(
        store, "SELECT size, checksum, vertices, edges, motion_checks, build_ms FROM blobs WHERE id = ?",
        SQL_VALUES(sql_key(id)));
    while (sql_row(store, row)) {
        for (int i = 0; i < 5; i++)
            *counts[i] = (uint64_t)sqlite3_column_int64(row, i);
        facts.build_ms = sqlite3_column_double(row, 5);
    }
    return facts;
}

void store_delete_blob(store *store, uint64_t id) {
    sql_run(store, "DELETE FROM blobs WHERE id = ?", SQL_VALUES(sql_key(id)));
    sql_run(store, "DELETE FROM chunks WHERE id = ?", SQL_VALUES(sql_key(id)));
}

void store_sweep_blobs(store *store) {
    sql_script(store, "DELETE FROM blobs WHERE id NOT IN (SELECT id FROM roadmaps);"
                      /* By way of the index, or each commit would read a page for every few chunks. */
                      "DELETE FROM chunks WHERE rowid IN (SELECT rowid FROM chunks WHERE id NOT IN (SELECT "
                      "id FROM roadmaps));");
}
