/* Obstacles laid over a scene for a while. Roadmaps know nothing of them: each query honours them itself. */
#pragma once

#include "geometry/terrain.h"
#include "planners/scene.h"

#include <pthread.h>

typedef struct overlay_note overlay_note;

typedef struct {
    pthread_mutex_t mutex; /* for writing one; reading needs none */
    overlay_note *_Atomic newest;
} overlay_notes;

/* In its region or its solids, obstacle i is owned by i plus the number of the scene's own obstacles. Only
 * its notes ever change, and any number of threads may use it at once. */
typedef struct overlay {
    const obstacle *obstacles;
    size_t count;
    region region;
    solid_tree solids;
    overlay_notes *notes;
    /* The maker may set these two. */
    bool lasts;                         /* whether it serves many requests */
    const struct overlay *lasting_part; /* one that does, with some of the same obstacles; or NULL */
} overlay;

/* The overlay refers to `obstacles`. An error points at the obstacle's index. Those of
 * another dimension than the scene's, left from before it was replaced, block nothing. */
bool overlay_make(overlay *overlay, const scene *scene, const obstacle *obstacles, size_t count, arena *arena,
                  error *err);

/* Frees its notes. Takes an overlay of zeros too. */
void overlay_close(overlay *overlay);

/* Works something out in `arena`; NULL if the budget stopped. */
typedef const void *note_writer(const void *context, arena *arena);

/* What a planner has worked out about this overlay for the roadmap with this key. The first query to ask
 * writes it, and all later ones share it. NULL if the query's budget stopped. */
const void *overlay_note_for(const overlay *overlay, uint64_t key, note_writer *write, const void *context,
                             budget *budget);

/* `overlay` may be NULL, here and below. */
static inline terrain terrain_of(const scene *scene, const overlay *overlay) {
    bool laid = overlay && overlay->count > 0;
    return (terrain){{&scene->region, laid ? &overlay->region : NULL},
                     scene_slack(scene),
                     {&scene->solids, laid ? &overlay->solids : NULL},
                     scene->bounds};
}

/* The obstacle with this owner number, or NULL for the boundary. */
const obstacle *obstacle_owning(const scene *scene, const overlay *overlay, uint32_t owner);
