#include "planners/workspace.h"

#include <math.h>

float *workspace_unreached(workspace *workspace, size_t count) {
    if (!workspace->unreached || workspace->unreached_count < count) {
        float *grown = budget_resize(workspace->arena.budget, workspace->unreached,
                                     workspace->unreached_count * sizeof(float), count * sizeof(float));
        if (!grown)
            return NULL;
        for (workspace->unreached = grown; workspace->unreached_count < count;)
            grown[workspace->unreached_count++] = INFINITY;
    }
    return workspace->unreached;
}

void workspace_free(workspace *workspace) {
    allowance_free(workspace->arena.charged, workspace->unreached,
                   workspace->unreached_count * sizeof(float));
    arena_free(&workspace->arena);
    workspace->unreached = NULL;
    workspace->unreached_count = 0;
}
