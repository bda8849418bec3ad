/* What queries need, held in memory so that they never wait for the store. Entries never change, and are
 * shared by reference count. The store is the truth: entries are added and dropped only within one of its
 * transactions, so the two cannot disagree. Any thread may use the cache. */
#pragma once

#include "base/arena.h"

#include <pthread.h>

enum { CACHE_KEY_ROOM = 160, CACHE_BUCKETS = 1024 };

typedef struct entry {
    char key[CACHE_KEY_ROOM];
    arena arena; /* holds the entry itself, and all that the value refers to */
    void *value;
    void (*close)(void *value); /* frees what the value holds outside the arena; may be NULL */
    atomic_bool outdated;       /* set when it is dropped: what it holds is no longer current */
    bool watched;      /* whether its users look at `outdated`; it is then not evicted while in use */
    atomic_uint noted; /* the round of upkeep in which it was last used */
                       /* The rest is the cache's own. */
    atomic_size_t references;
    struct entry *next;
    uint64_t last_used;
    size_t size;
} entry;

typedef struct {
    pthread_mutex_t mutex;
    entry *buckets[CACHE_BUCKETS];
    uint64_t clock;
    /* Bytes. The cache shares its limit with the builds: past it, the entries longest unused are let go. But
     * a quarter of it is always the cache's, so that no build can take the fleet's roadmaps from it. */
    size_t limit;
    const allowance *builds;
    atomic_size_t size;
    _Atomic uint64_t hits, loads, evictions;
} cache;

/* A new entry with one reference and a value of zeros, to be filled from its arena. NULL if memory ran out.
 */
entry *entry_make(const char *key, size_t value_size, budget *budget);

/* Takes NULL too. */
void entry_release(entry *entry);

/* A new reference, or NULL. */
entry *cache_find(cache *cache, const char *key);

/* Replaces any entry with the same key. The caller keeps its reference, and allocates no more from it. */
void cache_add(cache *cache, entry *entry);

/* Drops every entry whose key starts so. */
void cache_drop(cache *cache, const char *prefix);

/* For the builds' allowance: makes room for them to hold `total` bytes, if it can. */
bool cache_yields(void *shared, size_t total);
