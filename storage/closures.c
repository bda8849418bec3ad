#include "storage/closures.h"

#include "storage/sql.h"

#define HAS_LAPSED "expires BETWEEN 1 AND ?1"

static closure_array select_closures(store *store, const char *sql, const sql_value *values, arena *arena) {
    closure_array found = {0};
    for (sqlite3_stmt *row = sql_start(store, sql, values); sql_row(store, row);) {
        closure next = {sql_column(store, row, 0, arena).bytes, sql_column(store, row, 1, arena).bytes,
                        sqlite3_column_int64(row, 2), sql_column(store, row, 3, arena)};
        if (!array_push(arena, &found, next))
            sql_out_of_memory(store, arena);
    }
    return found;
}

closure_array store_closures(store *store, const char *scene, int64_t now, arena *arena) {
    return select_closures(store,
                           "SELECT scene, name, expires, document FROM closures WHERE NOT " HAS_LAPSED
                           " AND scene = ?2 ORDER BY name",
                           SQL_VALUES(sql_integer(now), sql_text(scene)), arena);
}

void store_put_closure(store *store, const closure *closure) {
    sql_run(store, "INSERT OR REPLACE INTO closures VALUES (?, ?, ?, ?)",
            SQL_VALUES(sql_text(closure->scene), sql_text(closure->name), sql_integer(closure->expires),
                       sql_span(closure->document)));
}

bool store_delete_closure(store *store, const char *scene, const char *name, int64_t now) {
    return sql_run(store, "DELETE FROM closures WHERE NOT " HAS_LAPSED " AND scene = ?2 AND name = ?3",
                   SQL_VALUES(sql_integer(now), sql_text(scene), sql_text(name))) > 0;
}

closure_array store_take_lapsed_closures(store *store, int64_t now, arena *arena) {
    closure_array lapsed =
        select_closures(store, "SELECT scene, name, expires, '' FROM closures WHERE " HAS_LAPSED,
                        SQL_VALUES(sql_integer(now)), arena);
    if (lapsed.count > 0)
        sql_run(store, "DELETE FROM closures WHERE " HAS_LAPSED, SQL_VALUES(sql_integer(now)));
    return lapsed;
}

int64_t store_next_lapse(store *store) {
    return sql_scalar(store, "SELECT min(expires) FROM closures WHERE expires > 0", NULL);
}
