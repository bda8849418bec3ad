/* The memory that one thread's queries use again and again, so that a warm query allocates nothing. */
#pragma once

#include "base/arena.h"

typedef struct {
    arena arena; /* its budget is the current query's */
    float *unreached;
    size_t unreached_count;
} workspace;

/* At least `count` numbers, all infinite. The caller makes them so again before it returns, which costs
 * a search only what it touched. NULL if memory ran out. */
float *workspace_unreached(workspace *workspace, size_t count);

void workspace_free(workspace *workspace);
