/* The corner graph as it would be with an overlay's obstacles in the scene: the roadmap's arcs that miss
 * them, and new ones to and among their own corners. The roadmap itself is not touched. */
#pragma once

#include "planners/visibility/map.h"

typedef struct {
    visibility_map open; /* the free space among the overlay's obstacles alone, and their corners */
    corner_graph graph;  /* the roadmap's corners, and then those */
    placement placement; /* the robot's shape as those obstacles were grown by it */
} detours;

/* Shared by all queries with this overlay and roadmap. NULL if the budget stopped. */
const detours *detours_for(const query *query);

/* An end's place in both meshes. */
typedef struct {
    entrance in_map;
    site in_open;
} detour_end;

/* False if the robot cannot get from `end` to such a place in one straight line. */
bool detour_entrance(const query *query, const detours *detours, vec2 end, detour_end *found);

bool detour_sees(const query *query, const detours *detours, const detour_end *from, point to);

/* Appends the end's portals, as nodes of the patched graph. */
bool detour_portals(const query *query, const detours *detours, const detour_end *end, portal_array *portals);

/* *exists tells whether there is a way. */
bool way_by_detour(const query *query, const detours *detours, const detour_end ends[2], point_array *way,
                   bool *exists);
