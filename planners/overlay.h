/* Obstacles laid over a scene for a while. Roadmaps know nothing of them: each query honours them itself. */
#pragma once

#include "geometry/terrain.h"
#include "planners/scene.h"

/* In its region, obstacle i is owned by i plus the number of the scene's own obstacles. */
typedef struct {
    const obstacle *obstacles;
    size_t count;
    region region;
} overlay;

/* The overlay refers to `obstacles`. An error points at the obstacle's index. */
bool overlay_make(overlay *overlay, const scene *scene, const obstacle *obstacles, size_t count, arena *arena,
                  error *err);

/* `overlay` may be NULL, here and below. */
static inline terrain terrain_of(const scene *scene, const overlay *overlay) {
    return (terrain){{&scene->region, overlay && overlay->count > 0 ? &overlay->region : NULL},
                     scene_slack(scene)};
}

/* The obstacle with this owner number, or NULL for the boundary. */
const obstacle *obstacle_owning(const scene *scene, const overlay *overlay, uint32_t owner);
