/* The quick half of the swept check in 3D: pairs of boxes against eight stretches of a step at once. */
#pragma once

#include "geometry/lanes.h"
#include "geometry/solids/sweep_solid.h"

/* The robot in the other tree's frame at the middle of each stretch. Within its stretch, a point at r from
 * the robot's origin moves along `drift` by no more than that, and besides by spread + r * swing. */
typedef struct {
    lanes at[3];
    lanes axes[3][3];
    lanes spread;
    float drift[3], drift_length, swing;
    float blur;          /* the most by which rounding, and the slack, move the robot */
    double first, width; /* stretch i starts at the share first + i * width */
    unsigned depth;      /* of cutting into stretches */
} stretches;

/* Cuts the shares from `first` to `first + width` into eight. */
void stretches_make(stretches *result, const mover *robot, const mover *other, double slack, double first,
                    double width);

typedef struct {
    uint32_t nodes[2]; /* the robot's and the other's */
    uint8_t open;      /* the lanes that are not yet clear */
    bool needs_pieces; /* else shorter stretches will tell */
} node_pair;

enum { MOST_UNSETTLED = 48 };

typedef struct {
    const solid_node *nodes[2];
    /* When it measures room, all lanes are one pose with ever more spread. It then drops the lanes that a
     * piece's box reaches from `live`, and settles lane 0 alone. */
    bool measures;
    unsigned live;
    node_pair stack[2 * SOLID_TREE_DEPTH + 2], unsettled[MOST_UNSETTLED];
    size_t stack_count, unsettled_count;
} sieve;

/* Works through the stack, until it is empty or `unsettled` is full, or for a while. Gives the other
 * tree's piece that the robot is found to hit, or NO_INDEX. */
uint32_t sift(sieve *sieve, const stretches *when);
