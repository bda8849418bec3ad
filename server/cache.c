#include "server/cache.h"

#include "base/hash.h"

#include <stdio.h>
#include <string.h>

entry *entry_make(const char *key, size_t value_size, budget *budget) {
    arena memory = arena_make(budget);
    entry *made = arena_zeroed(&memory, entry, 1);
    void *value = made ? arena_allocate_zeroed(&memory, 1, value_size) : NULL;
    if (!value) {
        arena_free(&memory);
        return NULL;
    }
    snprintf(made->key, sizeof made->key, "%s", key);
    made->arena = memory;
    made->value = value;
    made->references = 1;
    return made;
}

void entry_release(entry *entry) {
    if (entry && --entry->references == 0) {
        if (entry->close)
            entry->close(entry->value);
        arena memory = entry->arena;
        arena_free(&memory);
    }
}

/* The link that points to the entry with this key, or to nothing. */
static entry **link_to(cache *cache, const char *key) {
    entry **link = &cache->buckets[hash_string(0, key) % CACHE_BUCKETS];
    while (*link && strcmp((*link)->key, key) != 0)
        link = &(*link)->next;
    return link;
}

/* Moves an entry to a list, so that it can be freed once the lock is let go. */
static void unlink_to(cache *cache, entry **link, entry **removed) {
    entry *gone = *link;
    *link = gone->next;
    cache->size -= gone->size;
    gone->next = *removed;
    *removed = gone;
}

static void unlock_and_release(cache *cache, entry *removed) {
    pthread_mutex_unlock(&cache->mutex);
    for (entry *next; removed; removed = next) {
        next = removed->next;
        entry_release(removed);
    }
}

entry *cache_find(cache *cache, const char *key) {
    pthread_mutex_lock(&cache->mutex);
    entry *found = *link_to(cache, key);
    if (found) {
        found->references++;
        cache->hits++;
        found->last_used = ++cache->clock;
    }
    pthread_mutex_unlock(&cache->mutex);
    return found;
}

static entry **longest_unused(cache *cache) {
    entry **oldest = NULL;
    for (size_t i = 0; i < CACHE_BUCKETS; i++)
        for (entry **link = &cache->buckets[i]; *link; link = &(*link)->next)
            if (!((*link)->watched && (*link)->references > 1) &&
                (!oldest || (*link)->last_used < (*oldest)->last_used))
                oldest = link;
    return oldest;
}

/* What the cache may hold while the builds hold `building`. */
static size_t room_beside(const cache *cache, size_t building) {
    return building < cache->limit - cache->limit / 4 ? cache->limit - building : cache->limit / 4;
}

static void evict(cache *cache, size_t coming, size_t room, entry **removed) {
    for (entry **oldest; cache->size + coming > room && (oldest = longest_unused(cache)); cache->evictions++)
        unlink_to(cache, oldest, removed);
}

bool cache_yields(void *shared, size_t total) {
    cache *self = shared;
    if (self->size + total > self->limit) {
        entry *removed = NULL;
        pthread_mutex_lock(&self->mutex);
        evict(self, 0, room_beside(self, total), &removed);
        unlock_and_release(self, removed);
    }
    return self->size + total <= self->limit;
}

void cache_add(cache *cache, entry *added) {
    added->size = arena_size(&added->arena);
    arena_detach(&added->arena);
    added->references++;
    entry *removed = NULL;
    pthread_mutex_lock(&cache->mutex);
    entry **same = link_to(cache, added->key);
    if (*same)
        unlink_to(cache, same, &removed);
    evict(cache, added->size, room_beside(cache, cache->builds->used), &removed);
    cache->loads++;
    added->last_used = ++cache->clock;
    cache->size += added->size;
    *link_to(cache, added->key) = added;
    unlock_and_release(cache, removed);
}

void cache_drop(cache *cache, const char *prefix) {
    entry *removed = NULL;
    pthread_mutex_lock(&cache->mutex);
    for (size_t i = 0; i < CACHE_BUCKETS; i++) {
        for (entry **link = &cache->buckets[i]; *link;) {
            if (strncmp((*link)->key, prefix, strlen(prefix)) == 0) {
                (*link)->outdated = true;
                unlink_to(cache, link, &removed);
            } else {
                link = &(*link)->next;
            }
        }
    }
    unlock_and_release(cache, removed);
}
