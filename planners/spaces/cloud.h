/* A growing set of states, numbered from 0, that finds the neighbours of any state by the space's own
 * distance. Searching changes nothing, so any number of threads may search while none adds. */
#pragma once

#include "planners/spaces/cloud_tree.h"
#include "planners/spaces/space.h"

enum { MOST_CLOUD_TREES = 16 };

/* Start with cloud_make. */
typedef struct {
    double *states; /* they move as it grows */
    size_t count, capacity, stride;
    cloud_keys keys;
    cloud_tree trees[MOST_CLOUD_TREES];
    size_t tree_count;
} cloud;

static inline cloud cloud_make(const space *space) {
    return (cloud){.stride = space->stride, .keys.origin = box3_center(space->extent)};
}

static inline double *cloud_state(const cloud *cloud, size_t index) {
    return cloud->states + index * cloud->stride;
}

/* Copies in `count` states that lie one after another, and not in the cloud. Many at once are quicker to
 * add, and to search. `arena` is the same each time, and is not rewound past an addition. */
bool cloud_add(cloud *cloud, const space *space, const double *states, size_t count, arena *arena);

typedef struct {
    uint32_t index;
    float distance; /* to single precision; space_distance has the rest */
} neighbour;

typedef ARRAY(neighbour) neighbour_array;

/* Which neighbours are wanted. A field that is 0 sets no limit. */
typedef struct {
    size_t most;
    double radius;
    size_t below;   /* only those with a lower number */
    bool arriving;  /* measure motions from them to the state, not from the state to them */
    bool by_bound;  /* measure by space_bound, which for a wheeled robot is many times quicker */
    bool unordered; /* a long list need not be sorted */
} neighbourhood;

/* Replaces what `found` holds with the neighbours, nearest first. False if memory ran out. */
bool cloud_find(const cloud *cloud, const space *space, const double *state, neighbourhood wanted,
                neighbour_array *found, arena *arena);

/* The nearest one; `most` is ignored. Its index is NO_INDEX if there is none. */
neighbour cloud_nearest(const cloud *cloud, const space *space, const double *state, neighbourhood wanted);

/* Lists the numbers from `first` on, so that states near each other mostly come together. */
void cloud_list(const cloud *cloud, const space *space, size_t first, uint32_t *numbers);

/* For a cloud that was filled by one addition. */
void cloud_archive(archive *archive, cloud *cloud);
