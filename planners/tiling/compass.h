/* How far a chain is from its goal, and which way each joint should go, going by the shortest ways of a point
 * on a coarse grid. It only steers the search: nothing that it says is trusted. */
#pragma once

#include "planners/spaces/space.h"

enum { MOST_BEACONS = 4 };

/* Nodes in rows, with a rim of nodes that no way leads to. */
typedef struct {
    vec2 origin;
    double spacing;
    uint32_t columns, rows;
    uint8_t *cuts; /* for each node, whether an obstacle lies on the way to the next in x (1) and in y (2) */
} compass_grid;

/* One joint's region, and the ways to it. */
typedef struct {
    joint_region region;
    float *costs;   /* of each node, in spacings */
    uint32_t *next; /* the node after it */
} beacon;

/* Each joint makes for the beacon of the joint nearest it along the chain. */
typedef struct {
    const compass_grid *grid;
    beacon beacons[MOST_BEACONS];
    size_t beacon_count, joint_count;
    uint8_t beacon_of[MOST_JOINTS];
    double weights[MOST_JOINTS];
} compass;

/* These are false if the budget stopped. */
bool compass_grid_make(compass_grid *grid, const space *space, arena *arena);
bool compass_make(compass *compass, const compass_grid *grid, const linkage *linkage, const target *goal,
                  arena *arena);

/* A weighted mean of the joints' distances. Unless `pulls` is NULL, it gets the way in which each joint
 * lowers that fastest. */
double compass_estimate(const compass *compass, const double *joints, vec2 *pulls);
