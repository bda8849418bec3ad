#include "storage/sql.h"

void sql_note_failure(store *store) {
    if (!store_failed(store))
        error_set(&store->failure, ERROR_STORAGE_FAILED, "the store failed: %s",
                  sqlite3_errmsg(store->database));
}

static int bind(sqlite3_stmt *statement, int index, const sql_value *value) {
    switch (value->type) {
    case SQL_INTEGER:
        return sqlite3_bind_int64(statement, index, value->integer);
    case SQL_REAL:
        return sqlite3_bind_double(statement, index, value->real);
    case SQL_TEXT:
        return sqlite3_bind_text64(statement, index, value->bytes.bytes, value->bytes.size, SQLITE_STATIC,
                                   SQLITE_UTF8);
    default:
        return sqlite3_bind_blob64(statement, index, value->bytes.bytes, value->bytes.size, SQLITE_STATIC);
    }
}

sqlite3_stmt *sql_start(store *store, const char *sql, const sql_value *values) {
    if (store_failed(store))
        return NULL;
    sqlite3_stmt *statement = NULL;
    int result = sqlite3_prepare_v2(store->database, sql, -1, &statement, NULL);
    for (int i = 0; result == SQLITE_OK && values && values[i].type != SQL_END; i++)
        result = bind(statement, i + 1, &values[i]);
    if (result == SQLITE_OK)
        return statement;
    sql_note_failure(store);
    sqlite3_finalize(statement);
    return NULL;
}

bool sql_row(store *store, sqlite3_stmt *statement) {
    int result = statement && !store_failed(store) ? sqlite3_step(statement) : SQLITE_DONE;
    if (result == SQLITE_ROW)
        return true;
    if (result != SQLITE_DONE)
        sql_note_failure(store);
    sqlite3_finalize(statement);
    return false;
}

int64_t sql_scalar(store *store, const char *sql, const sql_value *values) {
    int64_t value = 0;
    for (sqlite3_stmt *statement = sql_start(store, sql, values); sql_row(store, statement);)
        value = sqlite3_column_int64(statement, 0);
    return value;
}

int64_t sql_run(store *store, const char *sql, const sql_value *values) {
    sql_scalar(store, sql, values);
    return store_failed(store) ? 0 : sqlite3_changes(store->database);
}

void sql_script(store *store, const char *sql) {
    if (!store_failed(store) && sqlite3_exec(store->database, sql, NULL, NULL, NULL) != SQLITE_OK)
        sql_note_failure(store);
}

void sql_out_of_memory(store *store, const arena *arena) {
    if (!store_failed(store))
        budget_explain(arena->budget, &store->failure);
}

span sql_column(store *store, sqlite3_stmt *statement, int column, arena *arena) {
    const char *text = (const char *)sqlite3_column_text(statement, column);
    if (!text && sqlite3_errcode(store->database) == SQLITE_NOMEM)
        sql_note_failure(store);
    size_t size = text ? (size_t)sqlite3_column_bytes(statement, column) : 0;
    const char *copy = arena_string(arena, text, size);
    if (!copy)
        sql_out_of_memory(store, arena);
    return copy ? (span){copy, size} : span_of("");
}
