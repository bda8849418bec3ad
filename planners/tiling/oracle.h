/* dRRT's direction oracle: a vertex's edges in the base roadmaps of all its joints, ranked by how nearly each
 * points a given way. */
#pragma once

#include "planners/tiling/map.h"

/* An edge of a shape, in the base roadmap of the joint that stays still. */
typedef struct {
    size_t edge, pivot;
} move;

typedef struct {
    lanes scores[MOST_JOINTS][DEGREE / LANES];
    float best[MOST_JOINTS]; /* of each pivot's scores */
    size_t first_pivot, pivot_end;
} move_ranking;

/* `wanted` is a direction for each joint. `spent` has a word for each joint, with a bit for each edge to
 * leave out. */
void moves_rank(move_ranking *ranking, const tiling_map *map, const linkage *linkage, facing from,
                const vec2 *wanted, const uint32_t *spent);

/* Takes out the best move. False if none is left that makes headway. */
bool moves_take(move_ranking *ranking, move *best);
