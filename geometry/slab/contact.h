/* The critical curves of a body that turns while its origin slides along a segment (Salzman, Hemmer,
 * Raveh and Halperin, 2013).
 *
 * The origin is at a share s of the segment, and the body is turned by 2 atan t. On which side of an edge's
 * line a corner lies is then the sign of p(t) + s q(t), with p and q of degree 2, so they touch along the
 * rational function s = -p(t) / q(t). Turns are counted in ticks: t is a whole number of 2^-30, which makes
 * each a rational rotation, and moves no corner by more than one grid unit from the last. */
#pragma once

#include "geometry/grid.h"

enum { QUARTER_TICKS = 1 << 30 };

static inline double tick_radians(int32_t tick) {
    return 2 * atan((double)tick / QUARTER_TICKS);
}

/* The nearest within a quarter turn either way. */
static inline int32_t tick_near(double radians) {
    return (int32_t)lround(tan(clamped(radians, -M_PI / 2, M_PI / 2) / 2) * QUARTER_TICKS);
}

/* Coefficients, from the constant one up. They fit if the body's corners are within GRID_HALF of its origin
 * and all else is within GRID_LIMIT. */
typedef struct {
    int64_t p[3], q[3];
} contact;

/* Positive where a corner of the body is on the left of an obstacle's edge. */
contact contact_of_corner(segment rail, point corner, segment edge);

/* Positive where a corner of an obstacle is on the left of a side of the body. */
contact contact_of_side(segment rail, segment side, point corner);

enum { MAY_BE_LEFT = 1, MAY_BE_RIGHT = 2 };

/* The signs that it may have anywhere on the rail between two ticks. 0 counts as both. */
unsigned contact_signs(const contact *contact, int32_t first, int32_t last);

/* A contact at one tick, exactly. */
typedef struct {
    int128 p, q;
    double share; /* -p / q, to a few units in the last place; 0 if q is */
} contact_value;

/* Where they touch all along the rail, it is taken as just after the tick. That settles every such tie in a
 * way that one real pose would, which calling them all left does not. */
contact_value contact_at(const contact *contact, int32_t tick);

int contact_order_exactly(const contact_value *a, const contact_value *b);

/* The sign of a's share less b's. Neither q may be 0. Floating point decides unless they nearly tie. */
static inline int contact_order(const contact_value *a, const contact_value *b) {
    double gap = a->share - b->share;
    if (fabs(gap) > 0x1p-48 * (fabs(a->share) + fabs(b->share)))
        return gap > 0 ? 1 : -1;
    return a == b ? 0 : contact_order_exactly(a, b);
}

enum { MOST_MEETINGS = 4 };

/* About where between two ticks the curves cross, ascending, in ticks. Returns how many. */
size_t contact_meetings(const contact *a, const contact *b, int32_t first, int32_t last,
                        double ticks[MOST_MEETINGS]);
