#include "server/builders.h"

#include "base/parallel.h"
#include "server/build.h"
#include "server/watch/log.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* Each build uses every core. There are several so that a short one need not wait for a long one. The
 * last to be idle is kept for a job that a query waits for. */
enum { BUILDER_COUNT = 4, MOST_URGENT = 64, NICENESS = 10, SECONDS_AFTER_STORE_FAILURE = 5 };

typedef struct {
    builders *all;
    pthread_t thread;
    int64_t job; /* 0 while idle */
    uint64_t roadmap;
    bool alone;
    atomic_bool crowded; /* whether another build has run beside this one */
    budget budget;
} builder;

struct builders {
    service *service;
    pthread_mutex_t mutex; /* guards the rest, and each builder's job and roadmap */
    pthread_cond_t changed;
    unsigned reviews;
    bool stopping;
    size_t started;
    int64_t urgent[MOST_URGENT]; /* the latest jobs that queries have waited for */
    size_t urgent_count;
    builder each[BUILDER_COUNT];
};

static bool is_being_built(const builders *all, uint64_t roadmap) {
    for (size_t i = 0; i < BUILDER_COUNT; i++)
        if (all->each[i].job != 0 && all->each[i].roadmap == roadmap)
            return true;
    return false;
}

static bool is_urgent(const builders *all, int64_t job) {
    for (size_t i = 0; job != 0 && i < MOST_URGENT; i++)
        if (all->urgent[i] == job)
            return true;
    return false;
}

static void settle_right_of_way(builders *all) {
    bool any = false;
    for (size_t i = 0; i < BUILDER_COUNT; i++)
        any |= is_urgent(all, all->each[i].job);
    for (size_t i = 0; i < BUILDER_COUNT; i++)
        all->each[i].budget.gives_way = any && !is_urgent(all, all->each[i].job);
}

/* The oldest urgent job whose roadmap nobody is building, or else the oldest of any. May be NULL. */
static const job *next_job(const builders *all, job_array open) {
    const job *oldest = NULL;
    for (size_t i = 0; i < open.count; i++) {
        if (is_being_built(all, open.items[i].roadmap))
            continue;
        if (is_urgent(all, open.items[i].id))
            return &open.items[i];
        oldest = oldest ? oldest : &open.items[i];
    }
    size_t idle = 0;
    for (size_t i = 0; i < BUILDER_COUNT; i++)
        idle += all->each[i].job == 0;
    return idle > 1 ? oldest : NULL;
}

/* False while the job, or one that is building, must be alone. Later jobs then wait too, or it never would
 * be. */
static bool assign(builder *self, const job *job) {
    builder *each = self->all->each;
    for (size_t i = 0; i < BUILDER_COUNT; i++)
        if (each[i].job != 0 && (job->alone || each[i].alone))
            return false;
    self->crowded = false;
    for (size_t i = 0; i < BUILDER_COUNT; i++)
        if (each[i].job != 0)
            self->crowded = each[i].crowded = true;
    self->job = job->id;
    self->roadmap = job->roadmap;
    self->alone = job->alone;
    self->budget.state = BUDGET_OPEN;
    self->budget.progress = 0;
    settle_right_of_way(self->all);
    return true;
}

/* The job's id stays 0 if there is none. */
static bool take_job(builder *self, job *taken, arena *arena, error *err) {
    builders *all = self->all;
    store *store = all->service->store;
    store_begin(store);
    job_array open = store_open_jobs(store, arena);
    pthread_mutex_lock(&all->mutex);
    const job *next = next_job(all, open);
    if (next && !all->stopping && assign(self, next))
        *taken = *next;
    pthread_mutex_unlock(&all->mutex);
    if (taken->id == 0)
        return store_end(store, err);
    store_advance_job(store, taken->id, JOB_BUILDING, NULL);
    return service_commit(all->service, err);
}

/* Waits for a review that `seen` has not seen, and after a failure for a while in any case. */
static void rest(builders *all, unsigned seen, bool failed) {
    struct timespec until = {.tv_sec = time(NULL) + SECONDS_AFTER_STORE_FAILURE};
    while (failed && !all->stopping && pthread_cond_timedwait(&all->changed, &all->mutex, &until) == 0)
        continue;
    while (!failed && !all->stopping && all->reviews == seen)
        pthread_cond_wait(&all->changed, &all->mutex);
}

static void *run_builder(void *argument) {
    builder *self = argument;
    builders *all = self->all;
    setpriority(PRIO_PROCESS, (id_t)gettid(), NICENESS); /* on Linux, of this thread alone */
    pthread_mutex_lock(&all->mutex);
    while (!all->stopping) {
        unsigned seen = all->reviews;
        pthread_mutex_unlock(&all->mutex);
        budget bookkeeping = {0};
        arena arena = arena_make(&bookkeeping);
        job job = {0};
        error err;
        bool recorded =
            take_job(self, &job, &arena, &err) &&
            (job.id == 0 || build_run(all->service, &job, &self->budget, &self->crowded, &arena, &err));
        all->service->metrics.storage_failures += !recorded;
        if (!recorded)
            log_error("builds are held up: %s", err.detail);
        arena_free(&arena);
        pthread_mutex_lock(&all->mutex);
        self->job = 0;
        settle_right_of_way(all);
        if (job.id == 0 || !recorded)
            rest(all, seen, !recorded);
    }
    pthread_mutex_unlock(&all->mutex);
    return NULL;
}

builders *builders_make(service *service, error *err) {
    builders *all = malloc(sizeof *all);
    if (!all) {
        error_set(err, ERROR_OVERLOADED, "memory ran out");
        return NULL;
    }
    *all = (builders){service, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
    for (size_t i = 0; i < BUILDER_COUNT; i++)
        all->each[i] =
            (builder){all, .budget = {.memory = &service->build_memory, .threads = parallel_cores()}};
    return all;
}

bool builders_start(builders *all, error *err) {
    for (; all->started < BUILDER_COUNT; all->started++)
        if (pthread_create(&all->each[all->started].thread, NULL, run_builder, &all->each[all->started]) != 0)
            return fail(err, ERROR_OVERLOADED, "cannot start a thread");
    return true;
}

void builders_stop(builders *all) {
    if (!all)
        return;
    pthread_mutex_lock(&all->mutex);
    all->stopping = true;
    for (size_t i = 0; i < BUILDER_COUNT; i++)
        budget_stop(&all->each[i].budget, BUDGET_CANCELLED);
    pthread_cond_broadcast(&all->changed);
    pthread_mutex_unlock(&all->mutex);
    while (all->started > 0)
        pthread_join(all->each[--all->started].thread, NULL);
}

void builders_free(builders *all) {
    free(all);
}

void builders_review(builders *all) {
    store *store = all->service->store;
    budget bookkeeping = {0};
    arena arena = arena_make(&bookkeeping);
    pthread_mutex_lock(&all->mutex);
    for (size_t i = 0; i < BUILDER_COUNT; i++) {
        job job = store_job(store, all->each[i].job, &arena);
        if (all->each[i].job != 0 && !job_is_open(&job) && !store_failed(store))
            budget_stop(&all->each[i].budget, BUDGET_CANCELLED);
    }
    all->reviews++;
    pthread_cond_broadcast(&all->changed);
    pthread_mutex_unlock(&all->mutex);
    arena_free(&arena);
}

void builders_hurry(builders *all, int64_t job) {
    pthread_mutex_lock(&all->mutex);
    if (!is_urgent(all, job)) {
        all->urgent[all->urgent_count++ % MOST_URGENT] = job;
        settle_right_of_way(all);
        all->reviews++;
        pthread_cond_broadcast(&all->changed);
    }
    pthread_mutex_unlock(&all->mutex);
}

double builders_progress(builders *all, int64_t job) {
    double progress = 0;
    pthread_mutex_lock(&all->mutex);
    for (size_t i = 0; i < BUILDER_COUNT; i++)
        progress = all->each[i].job == job ? all->each[i].budget.progress : progress;
    pthread_mutex_unlock(&all->mutex);
    return progress;
}
