/* The blocked part of the plane, as indexed edges that remember whose they are. */
#pragma once

#include "geometry/box_tree.h"
#include "geometry/polygon.h"

/* Owners are small numbers of the caller's choice, or one of these. */
#define OWNER_NONE NO_INDEX
#define OWNER_BOUNDARY (NO_INDEX - 1)
#define OWNER_UNDECIDED (NO_INDEX - 2) /* the budget stopped before a test could finish */
#define OWNER_SELF (NO_INDEX - 3)      /* the robot is in its own way */

/* With no radius, the side of a ring that has the blocked part on its left. Otherwise a capsule: all
 * that is within the radius of the segment. */
typedef struct {
    vec2 a, b;
    double radius;
    uint32_t owner;
    uint32_t next; /* the edge that follows in the ring */
} region_edge;

/* Start from all zeros, add to it, then index it. After that it never changes. */
typedef struct {
    ARRAY(region_edge) edges;
    bool walled; /* whether all is blocked far away */
    box2 bounds;
    box_tree tree;
} region;

/* The ring must have the blocked part on its left; an owner's rings together wind round a point once or
 * not at all. The boundary's wind clockwise round what they leave free. */
bool region_add_ring(region *region, chain ring, uint32_t owner, arena *arena);

bool region_add_capsule(region *region, vec2 a, vec2 b, double radius, uint32_t owner, arena *arena);

/* Searches are quickest within `focus`. */
bool region_index(region *region, box2 focus, arena *arena);

/* Whether the rings block p. Capsules are not looked at. */
bool region_encloses(const region *region, vec2 p);

/* The lowest owner whose rings block p, where region_encloses has found that one does. */
uint32_t region_enclosing_owner(const region *region, vec2 p, arena *scratch);
