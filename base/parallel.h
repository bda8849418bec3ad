/* A loop over several threads. */
#pragma once

#include "base/arena.h"

/* One turn of the loop. Results go into `kept`, which lasts as long as the crew; `scratch` is emptied
 * after each turn. Which thread runs a turn varies, so a result must depend on `index` alone. */
typedef bool parallel_task(void *context, size_t index, arena *kept, arena *scratch);

enum { PARALLEL_MOST_THREADS = 64 };

/* Owns what the turns keep. All zeros is a fresh one. */
typedef struct {
    arena kept[PARALLEL_MOST_THREADS];
} crew;

/* Runs the task for each index below `count`, on the caller's thread and as many more as the budget
 * allows, which inherit its priority. False if a turn failed or the budget stopped. */
bool parallel_for(crew *crew, budget *budget, size_t count, parallel_task *task, void *context);

void crew_free(crew *crew);

/* The cores that this process may run on. */
unsigned parallel_cores(void);
