#include "server/upkeep.h"

#include "base/clock.h"
#include "server/catalog.h"
#include "server/closures.h"
#include "server/watch/log.h"

#include <stdio.h>

/* Nothing is cleared away in the first part of the time to keep, so that a site that was shut down for a
 * while has the chance to use its roadmaps again. */
enum { ROUNDS_TO_KEEP = 8, MOST_SECONDS_A_ROUND = 600 };

void upkeep_note_use(upkeep *self, entry *roadmap, const char *scene, uint64_t id) {
    unsigned round = self->round + 1;
    if (roadmap->noted == round || atomic_exchange(&roadmap->noted, round) == round)
        return;
    roadmap_use use = {.id = id};
    snprintf(use.scene, sizeof use.scene, "%s", scene);
    pthread_mutex_lock(&self->mutex);
    size_t known = 0;
    while (known < self->uses.count &&
           (self->uses.items[known].id != id || strcmp(self->uses.items[known].scene, scene) != 0))
        known++;
    if (known == self->uses.count && !(self->running && array_push(&self->memory, &self->uses, use)))
        roadmap->noted = 0;
    pthread_mutex_unlock(&self->mutex);
}

static void write_uses(upkeep *self, int64_t now) {
    pthread_mutex_lock(&self->mutex);
    arena memory = self->memory;
    __typeof__(self->uses) uses = self->uses;
    self->uses = (__typeof__(uses)){0};
    self->memory = arena_make(&self->unlimited);
    self->round++;
    pthread_mutex_unlock(&self->mutex);
    for (size_t i = 0; i < uses.count; i++)
        store_note_use(self->service->store, uses.items[i].scene, uses.items[i].id, now);
    arena_free(&memory);
}

static void clear_roadmaps(upkeep *self, int64_t now, bool clears) {
    service *service = self->service;
    arena scratch = arena_make(&(budget){0});
    error err;
    store_begin(service->store);
    write_uses(self, now);
    claim_use_array unused =
        store_take_unused(service->store, clears ? now - (int64_t)(1000 * self->keep_seconds) : 0, &scratch);
    for (size_t i = 0; i < unused.count; i++)
        cache_drop(&service->cache, roadmap_key(unused.items[i].claim.scene, unused.items[i].claim.id).text);
    if (!(unused.count > 0 ? service_commit(service, &err) : store_end(service->store, &err)) ||
        !store_shrink(service->store, &service->stopping, &err))
        log_error("unused roadmaps cannot be cleared away: %s", err.detail);
    else if (unused.count > 0)
        log_info("cleared away %zu roadmaps that nobody has used for %g days", unused.count,
                 self->keep_seconds / 86400);
    arena_free(&scratch);
}

/* True if it is to stop. `until` is a date. */
static bool rest(upkeep *self, int64_t until) {
    const struct timespec wake = {until / 1000, until % 1000 * MILLISECOND};
    pthread_mutex_lock(&self->mutex);
    for (int timed_out = 0; !timed_out && !self->look_again && !self->stopping;)
        timed_out = pthread_cond_timedwait(&self->changed, &self->mutex, &wake);
    self->look_again = false;
    bool stopping = self->stopping;
    pthread_mutex_unlock(&self->mutex);
    return stopping;
}

static void *run_upkeep(void *argument) {
    upkeep *self = argument;
    double part = self->keep_seconds / ROUNDS_TO_KEEP;
    int64_t period = (int64_t)ceil(1000 * lesser(part, MOST_SECONDS_A_ROUND)), due = clock_date() + period,
            began = clock_now();
    for (bool stopping = false; !stopping;) {
        int64_t lapse = closures_lift_lapsed(self->service);
        stopping = rest(self, lapse != 0 && lapse < due ? lapse : due);
        if (!stopping && clock_date() < due)
            continue;
        clear_roadmaps(self, clock_date(), !stopping && (double)(clock_now() - began) / SECOND >= part);
        due = clock_date() + period;
    }
    return NULL;
}

bool upkeep_start(upkeep *self, error *err) {
    self->memory = arena_make(&self->unlimited);
    self->running = true;
    if (pthread_create(&self->thread, NULL, run_upkeep, self) == 0)
        return true;
    self->running = false;
    return fail(err, ERROR_OVERLOADED, "cannot start a thread");
}

static void raise_flag(upkeep *self, bool *flag) {
    pthread_mutex_lock(&self->mutex);
    *flag = true;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->mutex);
}

void upkeep_wake(upkeep *self) {
    raise_flag(self, &self->look_again);
}

void upkeep_stop(upkeep *self) {
    if (!self->running)
        return;
    raise_flag(self, &self->stopping);
    pthread_join(self->thread, NULL);
    pthread_mutex_lock(&self->mutex);
    self->running = false;
    arena_free(&self->memory);
    self->uses.count = 0;
    pthread_mutex_unlock(&self->mutex);
}
