/* The SQLite store. Any thread may use it, one at a time, between store_begin and store_end.
 *
 * A failure inside a transaction is remembered, makes the calls after it do nothing, and is reported by
 * store_end. So a caller writes its steps in a row, and trusts none of their results until then.
 * Strings that are read are copied into the caller's arena. */
#pragma once

#include "base/array.h"
#include "base/text.h"

typedef struct store store;

/* Opens DIRECTORY/cairn.db, making both if need be, and brings its format up to date. It keeps the folder
 * locked against other daemons. NULL with the error set. */
store *store_open(const char *directory, error *err);
void store_close(store *store);

void store_begin(store *store);

/* Commits, durably. If anything failed it rolls back instead, and is false with the error set. */
bool store_end(store *store, error *err);

/* Fails the transaction for a reason of the caller's, unless it has failed already. */
void store_fail(store *store, const error *why);

/* The same, if memory ran out while the text was written. */
void store_require_written(store *store, const text *written);

bool store_failed(const store *store);

/* In bytes. */
int64_t store_size(store *store);

/* Gives the space of what was deleted back to the disk, a little at a time, until told to stop. Outside any
 * transaction. */
bool store_shrink(store *store, const atomic_bool *stop, error *err);

/* Whether it holds no scene and no robot. */
bool store_is_empty(store *store);
