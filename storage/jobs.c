#include "storage/jobs.h"

#include "storage/sql.h"

#define NOW "CAST(strftime('%s') AS INTEGER)"
#define IS_OPEN "state IN ('queued', 'building')"
#define SELECT_JOBS "SELECT id, scene, roadmap, state, error, " NOW " - changed, alone FROM jobs "

enum { JOBS_KEPT = 1000, CRASHES_TO_ISOLATE = 2, CRASHES_TO_FAIL = 5 };

const char *const job_state_names[JOB_STATES] = {"queued", "building", "ready", "failed", "cancelled"};

static job job_of(store *store, sqlite3_stmt *row, arena *arena) {
    job found = {.id = sqlite3_column_int64(row, 0),
                 .scene = sql_column(store, row, 1, arena).bytes,
                 .roadmap = (uint64_t)sqlite3_column_int64(row, 2),
                 .error = sql_column(store, row, 4, arena).bytes,
                 .age = sqlite3_column_int64(row, 5),
                 .alone = sqlite3_column_int(row, 6)};
    const char *state = sql_column(store, row, 3, arena).bytes;
    while (found.state < JOB_CANCELLED && strcmp(state, job_state_names[found.state]) != 0)
        found.state++;
    return found;
}

static job_array select_jobs(store *store, const char *sql, const sql_value *values, arena *arena) {
    job_array found = {0};
    for (sqlite3_stmt *row = sql_start(store, sql, values); sql_row(store, row);)
        if (!array_push(arena, &found, job_of(store, row, arena)))
            sql_out_of_memory(store, arena);
    return found;
}

int64_t store_add_job(store *store, const char *scene, uint64_t roadmap, job_state state) {
    sql_run(store, "INSERT INTO jobs (scene, roadmap, state, changed) VALUES (?, ?, ?, " NOW ")",
            SQL_VALUES(sql_text(scene), sql_key(roadmap), sql_text(job_state_names[state])));
    return sqlite3_last_insert_rowid(store->database);
}

job store_job(store *store, int64_t id, arena *arena) {
    job_array found = select_jobs(store, SELECT_JOBS "WHERE id = ?", SQL_VALUES(sql_integer(id)), arena);
    return found.count > 0 ? found.items[0] : (job){.scene = "", .error = ""};
}

job_array store_jobs(store *store, arena *arena) {
    return select_jobs(store, SELECT_JOBS "ORDER BY id", NULL, arena);
}

job_array store_open_jobs(store *store, arena *arena) {
    return select_jobs(store, SELECT_JOBS "WHERE " IS_OPEN " ORDER BY id", NULL, arena);
}

bool store_advance_job(store *store, int64_t id, job_state state, const char *failure) {
    return sql_run(store, "UPDATE jobs SET state = ?, error = ?, changed = " NOW " WHERE id = ? AND " IS_OPEN,
                   SQL_VALUES(sql_text(job_state_names[state]), sql_text(failure), sql_integer(id))) > 0;
}

void store_isolate_job(store *store, int64_t id) {
    sql_run(store, "UPDATE jobs SET state = 'queued', alone = 1 WHERE id = ? AND state = 'building'",
            SQL_VALUES(sql_integer(id)));
}

int64_t store_recover_jobs(store *store) {
    int64_t failed =
        sql_run(store,
                "UPDATE jobs SET state = 'failed', changed = " NOW
                ", error = 'the daemon crashed or was killed ' || ?1 || "
                "' times while it built this; if the system ran out of memory, lower --memory-mb' "
                "WHERE state = 'building' AND crashes + 1 >= ?1",
                SQL_VALUES(sql_integer(CRASHES_TO_FAIL)));
    sql_run(store,
            "UPDATE jobs SET state = 'queued', crashes = crashes + 1, alone = alone OR crashes + 1 >= ? "
            "WHERE state = 'building'",
            SQL_VALUES(sql_integer(CRASHES_TO_ISOLATE)));
    return failed;
}

int64_t store_count_open_jobs(store *store) {
    return sql_scalar(store, "SELECT count(*) FROM jobs WHERE " IS_OPEN, NULL);
}

void store_sweep_jobs(store *store) {
    sql_run(store,
            "UPDATE jobs SET state = 'cancelled', changed = " NOW " WHERE " IS_OPEN
            " AND id NOT IN (SELECT job FROM roadmaps)",
            NULL);
    sql_run(store,
            "DELETE FROM jobs WHERE id <= (SELECT max(id) FROM jobs) - ? AND id NOT IN (SELECT job FROM "
            "roadmaps)",
            SQL_VALUES(sql_integer(JOBS_KEPT)));
}

void store_watch_jobs(store *store) {
    sql_script(store, "CREATE TEMP TABLE changed_jobs (id INTEGER);"
                      "CREATE TEMP TRIGGER job_added AFTER INSERT ON jobs BEGIN INSERT INTO changed_jobs "
                      "VALUES (new.id); END;"
                      "CREATE TEMP TRIGGER job_moved AFTER UPDATE ON jobs BEGIN INSERT INTO changed_jobs "
                      "VALUES (new.id); END;");
}

job_array store_take_changed_jobs(store *store, arena *arena) {
    job_array changed =
        select_jobs(store, SELECT_JOBS "WHERE id IN (SELECT id FROM changed_jobs) ORDER BY id", NULL, arena);
    sql_run(store, "DELETE FROM changed_jobs", NULL);
    return changed;
}
