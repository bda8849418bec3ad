/* Ways through one free space, for the robot or for the cable's end, whatever the cable's length. */
#pragma once

#include "planners/visibility/map.h"

/* Where a free place joins a mesh. It may lie just outside, where the obstacles have been grown. */
typedef struct {
    vec2 at; /* in metres */
    site site;
    uint32_t found; /* false if no straight line leads from it to the mesh */
    double stub;    /* units from it to the site; 0 if the site can stand in for it */
} foothold;

/* A body, and the map that was made for it. */
typedef struct {
    const visibility_map *map;
    const terrain *terrain;
    const body *body;
    arena *arena;
} mover;

extern const body cable_body;

/* By the swept check. The body must be free at `from`; the place where the cable is tied need not be. */
bool mover_runs_clear(const mover *mover, vec2 from, vec2 to);

foothold mover_foothold(const mover *mover, vec2 at);

/* Replaces `way` with the corners of the shortest way, cable or no cable. False if there is none. */
bool mover_shortest_way(const mover *mover, site from, site to, point_array *way);

/* The line in metres from one foothold to another by way of these corners, without needless waypoints. */
bool mover_spell_out(const mover *mover, const foothold ends[2], const point_array *way, path *line);
