#include "storage/store.h"

#include "storage/backup.h"
#include "storage/schema.h"
#include "storage/sql.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char settings[] =
    "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
    "PRAGMA foreign_keys = ON; PRAGMA secure_delete = OFF; PRAGMA cache_size = -2048;"
    "PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = 256; PRAGMA journal_size_limit = 33554432;";

/* Large pages, because roadmaps are written in large chunks: several times quicker than the default. These
 * take hold only in an empty file, and setting them would write to any other. */
static const char first_settings[] = "PRAGMA page_size = 65536; PRAGMA auto_vacuum = INCREMENTAL;";

static bool path_within(char path[PATH_MAX], const char *directory, const char *name, error *err) {
    return snprintf(path, PATH_MAX, "%s/%s", directory, name) < PATH_MAX ||
           fail(err, ERROR_STORAGE_FAILED, "the path of the data folder is too long");
}

static bool lock_folder(store *store, const char *directory, error *err) {
    char path[PATH_MAX];
    if (!path_within(path, directory, "cairn.lock", err))
        return false;
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0750) != 0 && errno != EEXIST)
            return fail(err, ERROR_STORAGE_FAILED, "cannot make %s: %s", path, strerror(errno));
        *slash = '/';
    }
    store->lock_file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0640);
    if (store->lock_file < 0)
        return fail(err, ERROR_STORAGE_FAILED, "cannot open %s: %s", path, strerror(errno));
    return flock(store->lock_file, LOCK_EX | LOCK_NB) == 0 ||
           fail(err, ERROR_STORAGE_FAILED, "another daemon is using %s: stop it, or choose another --data",
                directory);
}

static bool open_database(store *store, const char *directory, error *err) {
    char path[PATH_MAX];
    if (!path_within(path, directory, "cairn.db", err))
        return false;
    store_forget_foreign_log(path);
    if (sqlite3_open_v2(path, &store->database,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK)
        return fail(err, ERROR_STORAGE_FAILED, "cannot open %s: %s", path, sqlite3_errmsg(store->database));
    sqlite3_busy_timeout(store->database, 5000);
    schema_check(store, schema_format);
    if (sql_scalar(store, "PRAGMA page_count", NULL) == 0)
        sql_script(store, first_settings);
    sql_script(store, settings);
    *err = store->failure;
    if (!store_failed(store)) {
        store_begin(store);
        schema_migrate(store, schema_steps, schema_format);
        if (store_end(store, err))
            return true;
    }
    return fail(err, ERROR_STORAGE_FAILED, "cannot use %s: %s", path, err->detail);
}

store *store_open(const char *directory, error *err) {
    store *opened = malloc(sizeof *opened);
    if (!opened) {
        error_set(err, ERROR_STORAGE_FAILED, "memory ran out");
        return NULL;
    }
    *opened = (store){.mutex = PTHREAD_MUTEX_INITIALIZER, .lock_file = -1};
    if (lock_folder(opened, directory, err) && open_database(opened, directory, err))
        return opened;
    store_close(opened);
    return NULL;
}

void store_close(store *store) {
    if (!store)
        return;
    sqlite3_close(store->database);
    if (store->lock_file >= 0)
        close(store->lock_file);
    free(store);
}

void store_begin(store *store) {
    pthread_mutex_lock(&store->mutex);
    store->failure.code = ERROR_NONE;
    sql_script(store, "BEGIN");
}

bool store_end(store *store, error *err) {
    sql_script(store, "COMMIT");
    bool committed = !store_failed(store);
    if (!committed) {
        *err = store->failure;
        sqlite3_exec(store->database, "ROLLBACK", NULL, NULL, NULL);
    }
    pthread_mutex_unlock(&store->mutex);
    return committed;
}

void store_fail(store *store, const error *why) {
    if (!store_failed(store))
        store->failure = *why;
}

void store_require_written(store *store, const text *written) {
    if (written->failed && !store_failed(store))
        budget_explain(written->budget, &store->failure);
}

bool store_failed(const store *store) {
    return store->failure.code != ERROR_NONE;
}

int64_t store_size(store *store) {
    return sql_scalar(store, "PRAGMA page_count", NULL) * sql_scalar(store, "PRAGMA page_size", NULL);
}

bool store_shrink(store *store, const atomic_bool *stop, error *err) {
    int64_t before = INT64_MAX;
    for (size_t turns = 0; !*stop; turns++) {
        store_begin(store);
        int64_t free_pages = sql_scalar(store, "PRAGMA freelist_count", NULL);
        bool done = free_pages == 0 || free_pages >= before;
        if (!done)
            sql_run(store, "PRAGMA incremental_vacuum(64)", NULL);
        if (!store_end(store, err))
            return false;
        before = free_pages;
        if (done && turns > 0) {
            pthread_mutex_lock(&store->mutex);
            sqlite3_wal_checkpoint_v2(store->database, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, NULL);
            pthread_mutex_unlock(&store->mutex);
        }
        if (done)
            break;
    }
    return true;
}

bool store_is_empty(store *store) {
    return sql_scalar(store, "SELECT NOT EXISTS (SELECT 1 FROM scenes) AND NOT EXISTS (SELECT 1 FROM robots)",
                      NULL) != 0;
}
