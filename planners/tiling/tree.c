#include "planners/tiling/tree.h"

#include <string.h>

/* In chain lengths. A vertex is less promising by CROWD_DELAY for each earlier one in the same squares, so
 * the search fills a dead end and moves on. */
#define SAME_PLACE 0.03
#define FIRST_SLIDE 0.1
#define CROWD_SIDE 0.15
#define CROWD_DELAY 0.02

static uint32_t *census_slot(const census *self, uint32_t key) {
    size_t at = key & (self->size - 1);
    while (self->counts[at] && self->keys[at] != key)
        at = (at + 1) & (self->size - 1);
    return &self->counts[at];
}

/* The key's count after it has grown by `more`, or 0 if memory ran out. */
static uint32_t census_add(census *self, uint32_t key, uint32_t more, arena *arena) {
    if (2 * self->used >= self->size) {
        size_t size = self->size ? 4 * self->size : 512;
        census grown = {arena_new(arena, uint32_t, size), arena_zeroed(arena, uint32_t, size), size};
        if (!grown.keys || !grown.counts)
            return 0;
        for (size_t i = 0; i < self->size; i++)
            if (self->counts[i])
                census_add(&grown, self->keys[i], self->counts[i], arena);
        *self = grown;
    }
    uint32_t *count = census_slot(self, key);
    self->used += *count == 0;
    self->keys[count - self->counts] = key;
    return *count += more;
}

/* Of the squares of a grid in which the chosen joints lie. */
static uint32_t squares_key(const tiling_tree *self, uint64_t seed, const double *state, double side) {
    for (size_t i = 0; i < COUNT_OF(self->terms); i++)
        for (size_t axis = 0; axis < 2; axis++)
            seed = seed * 0x9e3779b97f4a7c15U +
                   (uint64_t)(int64_t)(state[self->terms[i].first + axis] / side + 0x1p52);
    return (uint32_t)rng_next(&(rng){seed});
}

static uint32_t placing_key(const tiling_tree *self, facing facing, const double *state) {
    return squares_key(self, facing.shape, state, SAME_PLACE * self->space->robot->linkage.length);
}

bool tiling_tree_has(const tiling_tree *self, facing facing, const double *state) {
    return self->placings.size > 0 && *census_slot(&self->placings, placing_key(self, facing, state)) > 0;
}

bool tiling_tree_add(tiling_tree *self, uint32_t parent, facing facing, const double *state) {
    double length = self->space->robot->linkage.length;
    tiling_vertex vertex = {facing,
                            parent,
                            (float)compass_estimate(&self->compass, state, NULL),
                            self->space->robot->linkage.anchored ? 0 : (float)(FIRST_SLIDE * length),
                            arena_copy(self->arena, state, self->space->stride, sizeof(double)),
                            arena_zeroed(self->arena, uint32_t, self->map->joint_count)};
    if (!vertex.state || !vertex.spent || !array_push(self->arena, &self->vertices, vertex))
        return false;
    self->best_estimate = (float)lesser(self->best_estimate, vertex.estimate);
    if (facing.shape == NO_INDEX)
        return true;
    uint32_t crowd =
        census_add(&self->crowds, squares_key(self, 0, state, CROWD_SIDE * length), 1, self->arena);
    return crowd && census_add(&self->placings, placing_key(self, facing, state), 1, self->arena) &&
           heap_push(self->arena, &self->promising, vertex.estimate + CROWD_DELAY * length * crowd,
                     tiling_tree_newest(self));
}

static space index_space(const tiling_tree *self) {
    space rough = *self->space;
    rough.metric = (metric){self->terms, COUNT_OF(self->terms), true};
    return rough;
}

bool tiling_tree_open(tiling_tree *self, space *space, const tiling_map *map, const compass_grid *grid,
                      const double *root, const target *goal, arena *arena) {
    const linkage *linkage = &space->robot->linkage;
    *self = (tiling_tree){space, map, arena, .best_estimate = INFINITY, .index = cloud_make(space)};
    for (size_t i = 0; i < COUNT_OF(self->terms); i++)
        self->terms[i] =
            (metric_term){TERM_PLANE, (uint32_t)(i * linkage->link_count / (linkage->closed ? 3 : 2) * 2), 1};
    return compass_make(&self->compass, grid, linkage, goal, arena) &&
           tiling_tree_add(self, NO_INDEX, LOOSE, root);
}

uint32_t tiling_tree_nearest(tiling_tree *self, const double *state) {
    space rough = index_space(self);
    while (self->index.count < self->vertices.count)
        if (!cloud_add(&self->index, &rough, self->vertices.items[self->index.count].state, 1, self->arena))
            return 0;
    uint32_t nearest = cloud_nearest(&self->index, &rough, state, (neighbourhood){0}).index;
    return nearest == NO_INDEX ? 0 : nearest;
}
