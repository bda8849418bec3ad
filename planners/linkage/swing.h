/* The motion of a chain between two configurations. Each link turns at a steady rate, the way round that
 * folds no joint. One joint that is at the same place at both ends stays there; if there is none, the mean of
 * the joints moves straight. A loop is bent shut again at each waypoint, by the least turns that do it.
 *
 * The waypoints come from one kernel in single precision, whether they are tested or written. */
#pragma once

#include "geometry/lanes_plane.h"
#include "planners/motion.h"

/* A link that turns by this in one step is 0.096 % short halfway. */
#define MOST_STEP_TURN 0.0875

enum { FRAME_STEPS = LANES - 1, NO_PIVOT = MOST_JOINTS };

/* A number for each link. */
typedef union {
    lanes blocks[MOST_JOINTS / LANES];
    float of[MOST_JOINTS];
} link_numbers;

typedef struct {
    const linkage *linkage;
    const double *from, *to; /* in an order of its own, so that the motion back has the same waypoints */
    bool reversed;
    size_t pivot;
    vec2 start, travel;            /* of the pivot, or the mean */
    link_numbers x[2], y[2];       /* the links' vectors at each end */
    link_numbers lengths, weights; /* their true lengths, and 1 / length^2 */
    link_numbers scale;            /* gives those at `from` their true lengths */
    link_numbers turns;
    float step_turn; /* the most that a link may turn in a step */
    float fineness;  /* the steps that it needs, before rounding up */
    size_t steps;
    int shuttings; /* the most rounds in which a loop must shut */
    bool hopeless; /* a loop has no swing between shapes that are very unlike; this is then a rough sketch */
} swing;

/* Eight waypoints in a row. Those past the end repeat it. */
typedef struct {
    vec2 origin;
    lanes2 links[MOST_JOINTS], joints[MOST_JOINTS]; /* the joints from the origin */
    size_t steps;
    bool sound; /* false if a loop would not shut, or turned too fast in shutting: the motion is then none */
} swing_frame;

/* It refers to the two configurations. */
void swing_make(swing *swing, const linkage *linkage, const double *from, const double *to);

/* The configuration at a share of the motion. A loop's links have wrong lengths if it would not shut. */
void swing_between(const linkage *linkage, const double *from, const double *to, double share,
                   double *result);

/* The waypoints from number `first`, in the swing's own order. */
void swing_frame_at(const swing *swing, size_t first, swing_frame *frame);

/* Appends the waypoints after the first. False if memory ran out. */
bool swing_trace(const swing *swing, const robot *robot, path *path, arena *arena);

/* The travel of all the joints. */
double swing_length(const swing *swing);
