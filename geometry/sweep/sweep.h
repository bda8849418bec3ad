/* The swept check: whether a body is free at every instant of a motion. It works from the obstacles as
 * they were given and shares no step with the making of free space, so a fault there cannot pass it.
 *
 * Between two poses the position and the heading change linearly, the heading the short way round.
 * A body may touch an obstacle, overlapping it by less than twice the terrain's slack.
 * Results are the owner of something that the body hits, or OWNER_NONE; see region.h. */
#pragma once

#include "geometry/body.h"
#include "geometry/terrain.h"

typedef struct {
    uint32_t owner;
    size_t step; /* the first that collides; step i runs from pose i to pose i + 1 */
} collision;

/* `count` is at least 1. Leaves nothing in `scratch`. */
collision sweep_path(const terrain *terrain, const body *body, const pose *path, size_t count,
                     arena *scratch);

static inline uint32_t sweep_pose(const terrain *terrain, const body *body, pose pose, arena *scratch) {
    return sweep_path(terrain, body, &pose, 1, scratch).owner;
}

/* One step of a body that is known to be free at `from`. Quicker than sweep_path, which must also find
 * out whether the body starts wholly inside an obstacle. */
uint32_t sweep_step(const terrain *terrain, const body *body, pose from, pose to, arena *scratch);
