/* An obstacle as a user gave it. */
#pragma once

#include "geometry/region.h"
#include "geometry/solids/solid.h"

typedef enum { OBSTACLE_POLYGON, OBSTACLE_CIRCLE, OBSTACLE_WALL, OBSTACLE_SOLID } obstacle_kind;

typedef struct {
    obstacle_kind kind;
    const char *id; /* or NULL */
    chain *lines;   /* a polygon's shell and holes, a circle's centre, or a wall's middle line */
    size_t line_count;
    double radius;      /* half a wall's thickness */
    const solid *solid; /* in 3D, where it has no lines */
} obstacle;

typedef ARRAY(obstacle) obstacle_array;

static inline unsigned obstacle_dimension(const obstacle *obstacle) {
    return obstacle->kind == OBSTACLE_SOLID ? 3 : 2;
}

/* That it belongs in a scene of this dimension. */
bool obstacle_check_dimension(const obstacle *obstacle, unsigned dimension, error *err);

size_t obstacle_vertices(const obstacle *obstacle);

/* Of its shape, without its id. */
uint64_t obstacle_hash(uint64_t seed, const obstacle *obstacle);

/* Adds a planar one's edges to the region, unless *state becomes POLYGON_FLAT. */
bool obstacle_add_to(region *region, const obstacle *obstacle, uint32_t owner, polygon_state *state,
                     arena *arena);

/* The same for a wall round free space. */
bool boundary_add_to(region *region, chain boundary, polygon_state *state, arena *arena);

/* Refuses a polygon that encloses nothing. */
bool polygon_check_state(polygon_state state, error *err);
