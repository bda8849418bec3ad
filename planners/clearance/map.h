/* The roadmap of both planners: the diagram of the free space of a point. A disc has the same nearest
 * obstacles as its centre, so its radius is only subtracted, and is never drawn as a polygon. */
#pragma once

#include "geometry/voronoi/ridge.h"
#include "planners/planner.h"

typedef struct {
    frame frame;
    voronoi diagram;
    /* A forest over the vertices, as they join up when ever narrower ridges are added. */
    uint32_t *parents;
    double *joined_at; /* the radius at which each joined its parent; -1 for a root */
} clearance_map;

bool clearance_map_build(clearance_map *map, const terrain *terrain, box2 extent, arena *arena);

void clearance_map_archive(archive *archive, clearance_map *map);

/* The map of the query's scene with its overlay. NULL if the budget stopped. */
const clearance_map *clearance_map_for(const query *query);

/* The radius of the largest disc that can go from one vertex to the other; -1 if none can. */
double clearance_map_bottleneck(const clearance_map *map, uint32_t from, uint32_t to);
