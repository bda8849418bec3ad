#include "storage/claims.h"

#include "base/clock.h"
#include "storage/sql.h"

#define COLUMNS "scene, id, job, reused, planner, params, robot, weights"
#define SELECT_USES   \
    "SELECT " COLUMNS \
    ", robot_name, automatic, ahead, used FROM roadmaps JOIN roadmap_users USING (scene, id) "

static claim claim_of(store *store, sqlite3_stmt *row, arena *arena) {
    return (claim){.scene = sql_column(store, row, 0, arena).bytes,
                   .id = (uint64_t)sqlite3_column_int64(row, 1),
                   .job = sqlite3_column_int64(row, 2),
                   .reused = sqlite3_column_int(row, 3),
                   .planner = sql_column(store, row, 4, arena).bytes,
                   .params = sql_column(store, row, 5, arena),
                   .robot = sql_column(store, row, 6, arena),
                   .weights = sql_column(store, row, 7, arena)};
}

static claim_array select_claims(store *store, const char *sql, const sql_value *values, arena *arena) {
    claim_array found = {0};
    for (sqlite3_stmt *row = sql_start(store, sql, values); sql_row(store, row);)
        if (!array_push(arena, &found, claim_of(store, row, arena)))
            sql_out_of_memory(store, arena);
    return found;
}

claim store_claim(store *store, const char *scene, uint64_t id, arena *arena) {
    claim_array found = select_claims(store, "SELECT " COLUMNS " FROM roadmaps WHERE scene = ? AND id = ?",
                                      SQL_VALUES(sql_text(scene), sql_key(id)), arena);
    return found.count > 0 ? found.items[0] : (claim){.scene = scene, .id = id};
}

claim_array store_scene_claims(store *store, const char *scene, arena *arena) {
    return select_claims(store, "SELECT " COLUMNS " FROM roadmaps WHERE scene = ? ORDER BY job",
                         SQL_VALUES(sql_text(scene)), arena);
}

claim_array store_claims_on(store *store, uint64_t id, arena *arena) {
    return select_claims(store, "SELECT " COLUMNS " FROM roadmaps WHERE id = ? ORDER BY job",
                         SQL_VALUES(sql_key(id)), arena);
}

void store_put_claim(store *store, const claim *claim) {
    sql_run(store,
            "INSERT INTO roadmaps (" COLUMNS ") VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT (scene, "
            "id) DO UPDATE SET job = ?3, reused = ?4",
            SQL_VALUES(sql_text(claim->scene), sql_key(claim->id), sql_integer(claim->job),
                       sql_integer(claim->reused), sql_text(claim->planner), sql_span(claim->params),
                       sql_span(claim->robot), sql_span(claim->weights)));
}

bool store_delete_claim(store *store, const char *scene, uint64_t id) {
    return sql_run(store, "DELETE FROM roadmaps WHERE scene = ? AND id = ?",
                   SQL_VALUES(sql_text(scene), sql_key(id))) > 0;
}

void store_add_user(store *store, const char *scene, uint64_t id, claim_user user) {
    sql_run(
        store,
        "INSERT INTO roadmap_users VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT (scene, id, robot_name) DO "
        "UPDATE SET ahead = 1 WHERE ?5 > ahead",
        SQL_VALUES(sql_text(scene), sql_key(id), sql_text(user.robot_name), sql_integer(user.automatic),
                   sql_integer(user.ahead), sql_integer(user.used ? user.used : clock_date())));
}

static claim_use_array select_uses(store *store, const char *sql, sql_value value, arena *arena) {
    claim_use_array found = {0};
    for (sqlite3_stmt *row = sql_start(store, sql, SQL_VALUES(value)); sql_row(store, row);) {
        claim_user user = {sql_column(store, row, 8, arena).bytes, sqlite3_column_int(row, 9),
                           sqlite3_column_int(row, 10), sqlite3_column_int64(row, 11)};
        if (!array_push(arena, &found, (claim_use){claim_of(store, row, arena), user}))
            sql_out_of_memory(store, arena);
    }
    return found;
}

claim_use_array store_take_scene_users(store *store, const char *scene, arena *arena) {
    claim_use_array taken = select_uses(store, SELECT_USES "WHERE scene = ? ORDER BY robot_name = '', job",
                                        sql_text(scene), arena);
    sql_run(store, "DELETE FROM roadmap_users WHERE scene = ?", SQL_VALUES(sql_text(scene)));
    return taken;
}

claim_use_array store_take_robot_users(store *store, const char *robot_name, arena *arena) {
    claim_use_array taken =
        select_uses(store, SELECT_USES "WHERE robot_name = ? ORDER BY job", sql_text(robot_name), arena);
    sql_run(store, "DELETE FROM roadmap_users WHERE robot_name = ?", SQL_VALUES(sql_text(robot_name)));
    return taken;
}

void store_note_use(store *store, const char *scene, uint64_t id, int64_t date) {
    sql_run(store, "UPDATE roadmap_users SET used = ? WHERE scene = ? AND id = ?",
            SQL_VALUES(sql_integer(date), sql_text(scene), sql_key(id)));
}

/* A build that is under way counts as a use, and so does its end. */
#define UNUSED                                                                                          \
    "WHERE NOT ahead AND used < ?1 AND (scene, id) NOT IN (SELECT scene, id FROM roadmap_users WHERE "  \
    "ahead) "                                                                                           \
    "AND (scene, id) NOT IN (SELECT scene, roadmap FROM jobs WHERE state IN ('queued', 'building') OR " \
    "1000 * (changed + 1) > ?1)"

claim_use_array store_take_unused(store *store, int64_t date, arena *arena) {
    claim_use_array taken = select_uses(store, SELECT_USES UNUSED, sql_integer(date), arena);
    sql_run(store, "DELETE FROM roadmap_users " UNUSED, SQL_VALUES(sql_integer(date)));
    return taken;
}

void store_limit_casual_users(store *store, const char *scene, bool open, int64_t most) {
    sql_run(store,
            "DELETE FROM roadmap_users WHERE rowid IN (SELECT roadmap_users.rowid FROM roadmap_users JOIN "
            "roadmaps USING (scene, id) WHERE scene = ? AND robot_name = '' AND NOT ahead AND "
            "(job IN (SELECT id FROM jobs WHERE state IN ('queued', 'building'))) = ? ORDER BY used DESC, "
            "job DESC LIMIT -1 OFFSET ?)",
            SQL_VALUES(sql_text(scene), sql_integer(open), sql_integer(most)));
}

void store_sweep_claims(store *store) {
    sql_run(store, "DELETE FROM roadmaps WHERE (scene, id) NOT IN (SELECT scene, id FROM roadmap_users)",
            NULL);
}
