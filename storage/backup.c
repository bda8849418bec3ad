#include "storage/backup.h"

#include "storage/schema.h"
#include "storage/sql.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATH_ROOM = PATH_MAX + 16, JOURNAL_MODE_BYTE = 18 };

static bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool check_destination(const char *database, const char *file, error *err) {
    const char *const endings[] = {"", "-wal", "-shm"};
    char own[PATH_ROOM + 8];
    struct stat facts;
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        snprintf(own, sizeof own, "%s%s", database, endings[i]);
        if (is_same_file(own, file))
            return fail(err, ERROR_INVALID, "%s is the store itself: name another file", file);
    }
    return stat(file, &facts) != 0 || S_ISREG(facts.st_mode) ||
           fail(err, ERROR_INVALID, "%s is not a plain file: name one", file);
}

static bool copy_into(const char *database, const char *draft, error *err) {
    store source = {.lock_file = -1};
    if (sqlite3_open_v2(database, &source.database, SQLITE_OPEN_READONLY, NULL) != SQLITE_OK)
        error_set(&source.failure, ERROR_STORAGE_FAILED, "%s", sqlite3_errmsg(source.database));
    sqlite3_busy_timeout(source.database, 5000);
    schema_check(&source, INT_MAX);
    sql_run(&source, "VACUUM INTO ?", SQL_VALUES(sql_text(draft)));
    sqlite3_close(source.database);
    return !store_failed(&source) ||
           fail(err, ERROR_STORAGE_FAILED, "cannot copy %s: %s", database, source.failure.detail);
}

static bool sync_folder_of(const char *file) {
    char folder[PATH_ROOM];
    snprintf(folder, sizeof folder, "%s", file);
    int descriptor = open(dirname(folder), O_RDONLY | O_CLOEXEC);
    return descriptor >= 0 && (fsync(descriptor) == 0) + (close(descriptor) == 0) == 2;
}

bool store_back_up(const char *directory, const char *file, error *err) {
    char database[PATH_ROOM], draft[PATH_ROOM];
    if (strlen(directory) >= PATH_MAX || strlen(file) >= PATH_MAX)
        return fail(err, ERROR_INVALID, "the path is too long");
    snprintf(database, sizeof database, "%s/cairn.db", directory);
    snprintf(draft, sizeof draft, "%s%s.XXXXXX", file[0] == '/' ? "" : "./",
             file); /* never a URI to SQLite */
    if (access(database, R_OK) != 0)
        return fail(err, ERROR_NOT_FOUND, "cannot read %s: %s", database, strerror(errno));
    if (!check_destination(database, file, err))
        return false;
    int descriptor = mkstemp(draft);
    bool copied = descriptor < 0 || copy_into(database, draft, err);
    bool placed = descriptor >= 0 && copied && fsync(descriptor) == 0 && rename(draft, file) == 0 &&
                  sync_folder_of(file);
    if (copied && !placed)
        error_set(err, ERROR_STORAGE_FAILED, "cannot write %s: %s", file, strerror(errno));
    if (descriptor >= 0) {
        close(descriptor);
        unlink(draft);
    }
    return placed;
}

void store_forget_foreign_log(const char *database) {
    int descriptor = open(database, O_RDONLY | O_CLOEXEC);
    char mode = 0, log[PATH_ROOM];
    if (descriptor < 0)
        return;
    snprintf(log, sizeof log, "%s-wal", database);
    if (pread(descriptor, &mode, 1, JOURNAL_MODE_BYTE) == 1 && mode == 1)
        unlink(log);
    close(descriptor);
}
