/* The visibility planner's roadmap, and how the ends of a trip join it. */
#pragma once

#include "geometry/placement.h"
#include "geometry/sight.h"
#include "planners/planner.h"
#include "planners/visibility/hubs.h"

enum { ARC_TOLERANCE, LABEL_EFFORT }; /* its parameters */

typedef struct {
    frame frame;
    mesh mesh;
    corner_graph graph;
    hub_labels labels;
} visibility_map;

/* A corner that a taut path from an end could round first. */
typedef struct {
    uint32_t node;    /* as the path from the end meets it */
    uint32_t end_arc; /* the node's arcs before this one may follow */
    double distance;  /* in units */
} portal;

typedef ARRAY(portal) portal_array;

/* Replaces `portals` with those of the site. */
bool find_portals(const visibility_map *map, site from, sight *sight, portal_array *portals, arena *arena);

/* Where an end enters the mesh. A free end may lie just outside it, where the obstacles have been grown. */
typedef struct {
    site site;
    bool is_waypoint; /* whether the site is far enough from the end to be a waypoint of its own */
} entrance;

/* These are false if the robot cannot get from `end` to the mesh in one straight line. The second is for
 * an entrance whose site is known. */
bool find_entrance(const query *query, vec2 end, entrance *entrance);
bool entrance_is_reachable(const query *query, vec2 end, entrance *entrance);

/* One end's portals, on the way to the other end. */
typedef struct {
    portal_array portals;
    size_t used; /* those that have had their labels read come first */
    point other_end;
} gateway;

/* A way from one site to another: the corners between them. */

/* The shortest way from the first gateway to the second, whose ends do not see each other. It stays
 * empty if none is found. The second does it by A*, and needs no labels. */
bool way_by_labels(const visibility_map *map, gateway gateways[2], point_array *way, workspace *work);
bool way_by_search(const corner_graph *graph, const gateway gateways[2], point_array *way, arena *arena);

/* The length of the shortest taut way from the start to each corner. */
bool corner_distances(const corner_graph *graph, point start, const portal_array *portals, double *distances,
                      arena *arena);

/* Whether the robot is free along a straight run. The mesh may say no where there is no room to spare. */
bool runs_clear(const query *query, vec2 from, vec2 to);

/* A matrix's cell from the length of its way, in metres: NaN for the straight line. */
double cell_cost(const query *query, vec2 from, vec2 to, double length);
bool costs_by_search(const query *query, const matrix_ends *ends, double *costs);

bool visibility_nearest(const query *query, vec2 from, double radius, vec2 *nearest);
bool visibility_plan(const query *query, const double *from, const target *to, plan *result);
bool visibility_costs(const query *query, const matrix_ends *ends, double *costs);
