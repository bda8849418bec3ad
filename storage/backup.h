/* Copies of the store. */
#pragma once

#include "base/error.h"

/* Writes a consistent copy of DIRECTORY/cairn.db, which a daemon may be using. The file appears whole or not
 * at all. */
bool store_back_up(const char *directory, const char *file, error *err);

/* A copy is not in WAL mode. So a log that lies beside one was left by the store whose place it has taken,
 * and SQLite would play it into the copy. This removes it. */
void store_forget_foreign_log(const char *database);
