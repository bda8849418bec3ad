/* One trip across a diagram, as both planners see it. Radii and positions are in grid units, and lines in
 * metres. */
#pragma once

#include "planners/clearance/map.h"

/* A point of the diagram, below the given place on its cell's ridge. */
typedef struct {
    disc room;
    uint32_t cell;
    double share;
    bool moved; /* whether it only stands in for the point that was asked about */
} berth;

typedef struct {
    const query *query;
    const clearance_map *map;
    const voronoi *diagram;
    arena *arena;
    double inset;      /* the robot's radius: clearance is measured from there */
    double pad;        /* that with the robot's own `clearance`: radii up to this are closed */
    vec2 ends[2];      /* in metres */
    berth berths[2];   /* where they enter the diagram */
    double bottleneck; /* the greatest radius that a way between the berths can keep */
} crossing;

/* Enters the ends. PLAN_FOUND means that there is a way, and PLAN_NOT_FOUND that an end has no room. */
plan_status crossing_open(crossing *crossing, const query *query, const clearance_map *map,
                          const vec2 ends[2]);

/* Finds p's place. If its radius is below `wanted` it is moved up its spoke to that, or to the ridge; if
 * that is below `needed`, up the ridges too. False if they do not rise so far. */
bool berth_near(const voronoi *diagram, vec2 p, double needed, double wanted, berth *found);

static inline vec2 crossing_metres(const crossing *crossing, vec2 units) {
    return frame_to_metres(&crossing->map->frame, units);
}

/* Where a berth is, in metres: the end itself, unless that was moved. */
static inline vec2 crossing_entry(const crossing *crossing, size_t end) {
    const berth *berth = &crossing->berths[end];
    return berth->moved ? crossing_metres(crossing, berth->room.center) : crossing->ends[end];
}

/* Bends the line out wherever it comes nearer to an obstacle than `radius`, as a chord does that cuts a
 * curve. False if that fails, and the line is then as it was. */
bool crossing_keep_clear(const crossing *crossing, vec2_array *line, double radius);

/* These set the line from end to end. False if the budget stopped; the line is empty if they found none. */
bool safest_line(const crossing *crossing, vec2_array *line, plan *result);
bool balanced_line(const crossing *crossing, vec2_array *line, plan *result);
