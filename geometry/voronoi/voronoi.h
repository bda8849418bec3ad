/* The refined Voronoi diagram of free space (Agarwal, Fox and Salzman, 2016), in grid units.
 *
 * The sites are the walls and the corners that jut into free space. A ridge is a stretch of the straight or
 * parabolic border between two sites' regions, along which the distance to them only grows or only falls.
 * Spokes run from each end of a ridge to its nearest point on either site. So a ridge roofs two cells, each
 * with one site below it and a spoke at either end, and the cells tile free space.
 *
 * A diagram is flat and never changes. */
#pragma once

#include "geometry/carve.h"
#include "geometry/voronoi/disc_search.h"

/* Free space is on its left. Site 2w + 1 is wall w, and site 2w the corner at its start. */
typedef struct {
    point a, b;
    uint32_t previous, next;
    uint32_t ring;
    uint32_t juts; /* JUTS_AT_A and JUTS_AT_B */
} voronoi_wall;

enum { JUTS_AT_A = 1, JUTS_AT_B = 2 };

/* A cell runs the way of the walls, with its site on the right and its ridge on the left. */
typedef struct {
    uint32_t site;
    uint32_t twin;           /* across the ridge; it runs the other way */
    uint32_t previous, next; /* across the spokes */
    uint32_t vertex;         /* where its ridge starts */
} voronoi_cell;

typedef struct {
    uint32_t wall_count, vertex_count, cell_count;
    voronoi_wall *walls;
    box_tree wall_tree;
    disc *vertices;          /* each as the largest free disc round it */
    voronoi_cell *cells;     /* in the order of their sites, and along each */
    uint32_t *first_cell;    /* of each site, then the number of cells */
    uint32_t *leaving;       /* the cells, in the order of their vertices */
    uint32_t *first_leaving; /* of each vertex, then the number of cells */
} voronoi;

/* Reports progress over [from, to]. Gives the same bytes on any number of threads. */
bool voronoi_build(voronoi *diagram, const outline *free_space, float from, float to, arena *arena);

void voronoi_archive(archive *archive, voronoi *diagram);

static inline bool site_is_corner(uint32_t site) {
    return site % 2 == 0;
}

/* The site's point that is nearest to p. A wall counts as its whole line. */
vec2 voronoi_foot(const voronoi *diagram, uint32_t site, vec2 p);

static inline uint32_t voronoi_end_vertex(const voronoi *diagram, uint32_t cell) {
    return diagram->cells[diagram->cells[cell].twin].vertex;
}

/* The least radius along the cell's ridge. */
static inline double voronoi_narrowest(const voronoi *diagram, uint32_t cell) {
    return lesser(diagram->vertices[diagram->cells[cell].vertex].radius,
                  diagram->vertices[voronoi_end_vertex(diagram, cell)].radius);
}

/* How far along the cell the spoke through p lies: in units on a wall, in radians round a corner. */
double voronoi_along(const voronoi *diagram, uint32_t cell, vec2 p);

typedef struct {
    uint32_t cell;
    double share;    /* of the way along the cell's ridge, where the spoke through the point ends */
    double distance; /* from the site; negative behind it */
} voronoi_place;

/* The cell that holds p, or that is nearest to it. False if the diagram is empty. */
bool voronoi_locate(const voronoi *diagram, vec2 p, voronoi_place *place);
