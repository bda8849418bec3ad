/* Roadmaps as opaque, checksummed bytes. */
#pragma once

#include "storage/store.h"

typedef struct {
    uint64_t size; /* 0 if there is no such blob */
    uint64_t checksum, vertices, edges, motion_checks;
    double build_ms;
} blob_facts;

/* These two make their own transactions, a few megabytes at a time, so that others get their turn. */

/* Writes the bytes and sets the size and checksum. They count as stored only after store_seal_blob. */
bool store_write_blob(store *store, uint64_t id, span bytes, blob_facts *facts, budget *budget, error *err);

/* *bytes is NULL if the blob is missing or damaged. */
bool store_read_blob(store *store, uint64_t id, unsigned char **bytes, size_t *size, arena *arena,
                     error *err);

/* The rest are used within a transaction. */

void store_seal_blob(store *store, uint64_t id, const blob_facts *facts);
blob_facts store_blob_facts(store *store, uint64_t id);
void store_delete_blob(store *store, uint64_t id);

/* Deletes those that no scene claims. */
void store_sweep_blobs(store *store);
