/* The obstacles within reach of one vertex's edges, and what the edges' stored sweeps say of them. */
#pragma once

#include "geometry/sweep/sweep_quick.h"
#include "planners/tiling/oracle.h"

enum { MOST_NEAR_EDGES = 128 };

/* Eight edges of obstacles: where each starts, its unit vector, and the distance to be kept from it. */
typedef struct {
    lanes2 start, along;
    lanes length, keep;
} near_edges;

/* All is measured from the chain's first joint. */
typedef struct {
    const linkage *linkage;
    const joint_sweeps *sweeps;
    float unit, axes[2][2]; /* of the sweeps */
    float x[MOST_JOINTS], y[MOST_JOINTS];
    box2 box; /* in which the edges were sought */
    near_edges blocks[MOST_NEAR_EDGES / LANES];
    size_t count;
    bool complete,
        padded; /* whether all the edges found room here; whether any is to be kept at a distance */
} surroundings;

/* `joints` is where the shape lies. */
void surroundings_gather(surroundings *surroundings, const terrain *terrain, const robot *robot,
                         const tiling_map *map, facing from, const double *joints);

/* GUESS_CLEAR is a proof. GUESS_HIT may be wrong for a move that passes close by an obstacle. */
guess surroundings_judge(const surroundings *surroundings, move move);
