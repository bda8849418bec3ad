/* The ground within a cable's reach: where the cable may lie, and where the robot may stand. */
#pragma once

#include "planners/tether/mover.h"

enum { TETHER_BASE, TETHER_LENGTH, TETHER_GRAPH_MB }; /* the planner's parameters */

/* Lengths are in units of the one frame that both maps have. Neither has labels. */
typedef struct {
    visibility_map cable, robot;
    foothold base;
    double limit;       /* the cable's length, and the slack */
    double graze;       /* the most by which a free line can cut into the cable's grown obstacles */
    double stray;       /* how far a taut path can go beyond a line that it then crosses back over */
    double farthest;    /* the limit, and room for ends to join the meshes */
    uint64_t for_point; /* whether the two maps are one */
} tether_range;

/* Covers all that the cable can reach, and the box `also`, in metres. */
bool range_build(tether_range *range, const scene *scene, const terrain *terrain, const recipe *recipe,
                 box2 also, arena *arena);

/* Whether a range that was built with an empty box covers this one. */
bool range_covers(const tether_range *range, box2 box);

void range_archive(archive *archive, tether_range *range);

/* The site in the cable's mesh for a free place. False if it is in a gap that growth has closed. */
static inline bool range_site(const tether_range *range, point at, site *site) {
    return mesh_nearest_site(&range->cable.mesh, point_vec(at), range->graze, site);
}
