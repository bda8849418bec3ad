/* Free space as triangles. A free triangle's label is the number of its connected component; the rest
 * have NO_INDEX. Every point of a free triangle is on a wall. A mesh is flat and never changes. */
#pragma once

#include "geometry/carve.h"
#include "geometry/triangulation.h"

typedef struct {
    triangulation triangles;
    uint32_t wall_count;
    uint32_t *walls;    /* the sides that have free space on their left only */
    box_tree wall_tree; /* item i is walls[i] */
    struct {
        point low;
        uint32_t shift, columns, rows; /* a cell is 2^shift units wide */
    } hint_grid;
    uint32_t *hints; /* for each cell, a triangle to start walking from */
} mesh;

/* A grid point strictly inside a free triangle. Queries start from these alone, which spares them every
 * case of an end on a side or a corner. */
typedef struct {
    point at;
    uint32_t triangle;
} site;

/* Triangulates the space on the left of the outline's walls. */
bool mesh_build(mesh *mesh, const outline *free_space, arena *arena);

void mesh_archive(archive *archive, mesh *mesh);

/* A triangle that holds p, inside or on a side. */
uint32_t mesh_locate(const mesh *mesh, point p);

static inline uint32_t mesh_component(const mesh *mesh, uint32_t triangle) {
    return *triangle_label(&mesh->triangles, triangle);
}

/* The site nearest to p, to a few units. False if there is none within about `reach` units. */
bool mesh_nearest_site(const mesh *mesh, vec2 p, double reach, site *nearest);

/* The wall that comes before this one along the outline. */
uint32_t mesh_previous_wall(const mesh *mesh, uint32_t wall);
