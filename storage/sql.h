/* Statements with bound values, for the files of this folder. Users' text never becomes SQL. */
#pragma once

#include "storage/store.h"

#include <pthread.h>
#include <sqlite3.h>

struct store {
    sqlite3 *database;
    pthread_mutex_t mutex;
    int lock_file;
    error failure; /* of the open transaction */
};

typedef struct {
    enum { SQL_END, SQL_INTEGER, SQL_REAL, SQL_TEXT, SQL_BLOB } type;
    int64_t integer;
    double real;
    span bytes; /* NULL bytes bind NULL */
} sql_value;

static inline sql_value sql_integer(int64_t integer) {
    return (sql_value){SQL_INTEGER, .integer = integer};
}

static inline sql_value sql_key(uint64_t key) {
    return sql_integer((int64_t)key);
}

static inline sql_value sql_real(double real) {
    return (sql_value){SQL_REAL, .real = real};
}

static inline sql_value sql_span(span text) {
    return (sql_value){SQL_TEXT, .bytes = text};
}

static inline sql_value sql_text(const char *text) {
    return sql_span(text ? span_of(text) : (span){0});
}

static inline sql_value sql_blob(span bytes) {
    return (sql_value){SQL_BLOB, .bytes = bytes};
}

#define SQL_VALUES(...) ((const sql_value[]){__VA_ARGS__, {SQL_END}})

/* `values` may be NULL. The statement is NULL after a failure, which the functions below accept. */
sqlite3_stmt *sql_start(store *store, const char *sql, const sql_value *values);

/* Steps to the next row. At the end it is false, and has finalised the statement. */
bool sql_row(store *store, sqlite3_stmt *statement);

/* Runs a statement to its end, and gives the number of rows that it changed. */
int64_t sql_run(store *store, const char *sql, const sql_value *values);

/* The first column of the last row, or 0. */
int64_t sql_scalar(store *store, const char *sql, const sql_value *values);

/* Runs several statements that have no values. */
void sql_script(store *store, const char *sql);

/* A text column, with a NUL after it. Empty for NULL, and after a failure. */
span sql_column(store *store, sqlite3_stmt *statement, int column, arena *arena);

/* Fails the transaction with SQLite's last error. */
void sql_note_failure(store *store);

/* Fails the transaction because the arena could give no memory. */
void sql_out_of_memory(store *store, const arena *arena);
