#include "storage/documents.h"

#include "storage/sql.h"

static document_array select_documents(store *store, const char *sql, const sql_value *values, arena *arena) {
    document_array found = {0};
    for (sqlite3_stmt *row = sql_start(store, sql, values); sql_row(store, row);)
        if (!array_push(arena, &found,
                        (document){sql_column(store, row, 0, arena).bytes, sql_column(store, row, 1, arena)}))
            sql_out_of_memory(store, arena);
    return found;
}

static span select_document(store *store, const char *sql, const char *name, arena *arena) {
    document_array found = select_documents(store, sql, SQL_VALUES(sql_text(name)), arena);
    return found.count > 0 ? found.items[0].text : (span){0};
}

scene_stamp store_scene_stamp(store *store, const char *name) {
    scene_stamp stamp = {0};
    sqlite3_stmt *row = sql_start(store, "SELECT revision, content, geometry FROM scenes WHERE name = ?",
                                  SQL_VALUES(sql_text(name)));
    while (sql_row(store, row))
        stamp = (scene_stamp){sqlite3_column_int64(row, 0), (uint64_t)sqlite3_column_int64(row, 1),
                              (uint64_t)sqlite3_column_int64(row, 2)};
    return stamp;
}

span store_scene_document(store *store, const char *name, arena *arena) {
    return select_document(store, "SELECT name, document FROM scenes WHERE name = ?", name, arena);
}

void store_put_scene(store *store, const char *name, scene_stamp stamp, span summary, span document) {
    sql_run(store,
            "INSERT INTO scenes VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT (name) DO UPDATE "
            "SET revision = ?2, content = ?3, geometry = ?4, summary = ?5, document = ?6",
            SQL_VALUES(sql_text(name), sql_integer(stamp.revision), sql_key(stamp.content),
                       sql_key(stamp.geometry), sql_span(summary), sql_span(document)));
}

bool store_delete_scene(store *store, const char *name) {
    return sql_run(store, "DELETE FROM scenes WHERE name = ?", SQL_VALUES(sql_text(name))) > 0;
}

document_array store_scene_summaries(store *store, arena *arena) {
    return select_documents(store, "SELECT name, summary FROM scenes ORDER BY name", NULL, arena);
}

span store_robot(store *store, const char *name, arena *arena) {
    return select_document(store, "SELECT name, document FROM robots WHERE name = ?", name, arena);
}

void store_put_robot(store *store, const char *name, span document) {
    sql_run(store, "INSERT OR REPLACE INTO robots VALUES (?, ?)",
            SQL_VALUES(sql_text(name), sql_span(document)));
}

bool store_delete_robot(store *store, const char *name) {
    return sql_run(store, "DELETE FROM robots WHERE name = ?", SQL_VALUES(sql_text(name))) > 0;
}

document_array store_robots(store *store, arena *arena) {
    return select_documents(store, "SELECT name, document FROM robots ORDER BY name", NULL, arena);
}
