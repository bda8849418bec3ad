#include "storage/schema.h"

#include "storage/sql.h"

#include <stdio.h>

enum { APPLICATION_ID = 0x4361726e }; /* "Carn" */

const char *const schema_steps[] = {
    /* Large columns come last, so that reading the others does not read past them. */
    "CREATE TABLE scenes ("
    "  name TEXT PRIMARY KEY, revision INTEGER NOT NULL,"
    "  content INTEGER NOT NULL,"  /* a hash of the document */
    "  geometry INTEGER NOT NULL," /* a hash of what shapes roadmaps */
    "  summary TEXT NOT NULL, document TEXT NOT NULL);"
    "CREATE TABLE robots (name TEXT PRIMARY KEY, document TEXT NOT NULL);"
    "CREATE TABLE closures ("
    "  scene TEXT NOT NULL REFERENCES scenes ON DELETE CASCADE, name TEXT NOT NULL,"
    "  expires INTEGER NOT NULL," /* milliseconds since 1970; 0 for never */
    "  document TEXT NOT NULL, PRIMARY KEY (scene, name));"
    "CREATE TABLE jobs ("
    "  id INTEGER PRIMARY KEY AUTOINCREMENT, scene TEXT NOT NULL, roadmap INTEGER NOT NULL,"
    "  state TEXT NOT NULL, error TEXT, changed INTEGER NOT NULL,"
    "  crashes INTEGER NOT NULL DEFAULT 0," /* the times that the daemon died while it was building */
    "  alone INTEGER NOT NULL DEFAULT 0);"  /* whether no other build may run beside it */
    "CREATE INDEX open_jobs ON jobs (id) WHERE state IN ('queued', 'building');"
    /* A scene's claim on a roadmap. Scenes with the same geometry share one blob. */
    "CREATE TABLE roadmaps ("
    "  scene TEXT NOT NULL REFERENCES scenes ON DELETE CASCADE, id INTEGER NOT NULL,"
    "  job INTEGER NOT NULL REFERENCES jobs, reused INTEGER NOT NULL,"
    "  planner TEXT NOT NULL, params TEXT NOT NULL, weights TEXT NOT NULL, robot TEXT NOT NULL,"
    "  PRIMARY KEY (scene, id));"
    "CREATE INDEX roadmaps_by_id ON roadmaps (id);"
    "CREATE INDEX roadmaps_by_job ON roadmaps (job);"
    /* Who asked for it: a stored robot, or '' for one that was spelled out. */
    "CREATE TABLE roadmap_users ("
    "  scene TEXT NOT NULL, id INTEGER NOT NULL, robot_name TEXT NOT NULL,"
    "  automatic INTEGER NOT NULL, ahead INTEGER NOT NULL,"
    "  used INTEGER NOT NULL," /* milliseconds since 1970 */
    "  PRIMARY KEY (scene, id, robot_name),"
    "  FOREIGN KEY (scene, id) REFERENCES roadmaps ON DELETE CASCADE);"
    /* A blob is whole once it has its row here. */
    "CREATE TABLE blobs ("
    "  id INTEGER PRIMARY KEY, size INTEGER NOT NULL, checksum INTEGER NOT NULL, vertices INTEGER NOT NULL,"
    "  edges INTEGER NOT NULL, motion_checks INTEGER NOT NULL, build_ms REAL NOT NULL);"
    "CREATE TABLE chunks (id INTEGER NOT NULL, start INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (id, "
    "start));",
};

const size_t schema_format = COUNT_OF(schema_steps);

void schema_check(store *store, size_t newest_format) {
    int64_t format = sql_scalar(store, "PRAGMA user_version", NULL);
    bool ours = sql_scalar(store, "PRAGMA application_id", NULL) == APPLICATION_ID && format >= 0;
    bool fresh = format == 0 && sql_scalar(store, "SELECT count(*) FROM sqlite_master", NULL) == 0;
    if (store_failed(store))
        return;
    if (!ours && !fresh)
        error_set(&store->failure, ERROR_STORAGE_FAILED, "this database was not made by Cairn");
    else if ((size_t)format > newest_format)
        error_set(
            &store->failure, ERROR_STORAGE_FAILED,
            "the store has format %lld, from a newer Cairn, and this one reads up to %zu: upgrade Cairn",
            (long long)format, newest_format);
}

void schema_migrate(store *store, const char *const *steps, size_t count) {
    for (size_t format = (size_t)sql_scalar(store, "PRAGMA user_version", NULL); format < count; format++) {
        char stamp[96];
        snprintf(stamp, sizeof stamp, "PRAGMA user_version = %zu; PRAGMA application_id = %d", format + 1,
                 APPLICATION_ID);
        sql_script(store, steps[format]);
        sql_script(store, stamp);
    }
}
