#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>

typedef struct {
    parallel_task *task;
    void *context;
    budget *budget;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
} loop;

typedef struct {
    loop *loop;
    arena *kept;
    pthread_t thread;
} member;

static void *take_turns(void *argument) {
    const member *self = argument;
    loop *loop = self->loop;
    if (!self->kept->budget)
        *self->kept = arena_make(loop->budget);
    arena scratch = arena_make(loop->budget);
    for (size_t index; !loop->failed && (index = loop->next++) < loop->count;) {
        if (!budget_ok(loop->budget) || !loop->task(loop->context, index, self->kept, &scratch))
            loop->failed = true;
        arena_rewind(&scratch, (arena_mark){0});
    }
    arena_free(&scratch);
    return NULL;
}

bool parallel_for(crew *crew, budget *budget, size_t count, parallel_task *task, void *context) {
    loop loop = {.task = task, .context = context, .budget = budget, .count = count};
    member members[PARALLEL_MOST_THREADS] = {{.loop = &loop, .kept = &crew->kept[0]}};
    size_t started = 1;
    for (; started < budget->threads && started < count && started < PARALLEL_MOST_THREADS; started++) {
        members[started] = (member){.loop = &loop, .kept = &crew->kept[started]};
        if (pthread_create(&members[started].thread, NULL, take_turns, &members[started]) != 0)
            break; /* those that did start share the work */
    }
    take_turns(&members[0]);
    for (size_t i = 1; i < started; i++)
        pthread_join(members[i].thread, NULL);
    return !loop.failed;
}

void crew_free(crew *crew) {
    for (size_t i = 0; i < PARALLEL_MOST_THREADS; i++)
        arena_free(&crew->kept[i]);
}

unsigned parallel_cores(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}
