/* Free space unrolled from a root, so that each way of winding among the obstacles leads somewhere else:
 * its universal cover. A lift is a triangle together with one sleeve that leads to it. Lifts form a tree,
 * in which each sleeve is interned: a homotopy class is one number, and crossing a side is one look-up.
 *
 * A lift brings one new point into the tree, the one opposite its entry, and its number stands for that
 * point too. Each knows the point before it on the taut line from the root. The two lines to the ends of an
 * entry make a funnel (Lee and Preparata, 1984), which gives the taut line to anywhere in the triangle. */
#pragma once

#include "geometry/sleeve.h"

/* The root's lift. As a point it stands for the root itself. */
enum { ROOT_LIFT = 0 };

typedef struct {
    point at;
    double length;        /* of the taut line to it, in units */
    uint32_t bend;        /* the point before it on that line */
    uint32_t entry;       /* the side of its triangle by which the sleeve comes in */
    uint32_t left, right; /* the ends of that side */
    uint32_t fork;        /* the last point that the taut lines to those two share */
    uint32_t beyond[3]; /* for each side, the lift there; the entry's is the parent, whose number is lower */
} lift;

/* It grows as it is walked, unless it is complete: it then never changes, and threads may share it. */
typedef struct {
    ARRAY(lift) all;
    double reach; /* lifts that no taut line of this length gets to may be left out */
} lift_tree;

/* Every length starts from `head_start`. */
bool lifts_plant(lift_tree *tree, const mesh *mesh, site root, double head_start, double reach, arena *arena);

/* Makes a tree that was just planted complete. False if that takes more than `most` lifts, or if the budget
 * stopped. */
bool lifts_complete(lift_tree *tree, const mesh *mesh, size_t most, arena *arena);

void lifts_archive(archive *archive, lift_tree *tree);

/* Where a sleeve leads from a lift of its first triangle. NO_INDEX if out of reach, or if memory ran out. */
uint32_t lifts_follow(lift_tree *tree, const mesh *mesh, uint32_t from, const sleeve *sleeve, arena *arena);

/* The last point that the taut line bends round on its way to p, which is inside the lift's triangle. */
uint32_t lifts_last_bend(const lift_tree *tree, uint32_t within, point p);

static inline double lifts_length(const lift_tree *tree, uint32_t within, point p) {
    const lift *bend = &tree->all.items[lifts_last_bend(tree, within, p)];
    return bend->length + point_distance(bend->at, p);
}

/* The first few numbers stand for the corners of the root's triangle, and are no lifts. */
static inline bool is_lift(uint32_t number) {
    return number == ROOT_LIFT || number > 3;
}

/* These two are not for the root. The second gives the index of its point in the mesh. */
static inline uint32_t lift_parent(const lift *lift) {
    return lift->beyond[lift->entry % 4];
}

static inline uint32_t lift_point(const lift *lift, const mesh *mesh) {
    return mesh->triangles.sides[side_previous(lift->entry)].origin;
}
