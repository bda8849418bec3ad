/* An obstacle as a user gave it. */
#pragma once

#include "geometry/region.h"

typedef enum { OBSTACLE_POLYGON, OBSTACLE_CIRCLE, OBSTACLE_WALL } obstacle_kind;

typedef struct {
    obstacle_kind kind;
    const char *id; /* or NULL */
    chain *lines;   /* a polygon's shell and holes, a circle's centre, or a wall's middle line */
    size_t line_count;
    double radius; /* half a wall's thickness */
} obstacle;

typedef ARRAY(obstacle) obstacle_array;

size_t obstacle_vertices(const obstacle *obstacle);

/* Of its shape, without its id. */
uint64_t obstacle_hash(uint64_t seed, const obstacle *obstacle);

/* Adds its edges to the region, unless *state becomes POLYGON_FLAT. */
bool obstacle_add_to(region *region, const obstacle *obstacle, uint32_t owner, polygon_state *state,
                     arena *arena);

/* The same for a wall round free space. */
bool boundary_add_to(region *region, chain boundary, polygon_state *state, arena *arena);

/* Refuses a polygon that encloses nothing. */
bool polygon_check_state(polygon_state state, error *err);
