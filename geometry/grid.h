/* The integer grid on which the planar kernel decides everything, and its exact predicates.
 * Coordinates stay within GRID_LIMIT, so orientation is exact in 64 bits and in-circle in 128. */
#pragma once

#include "base/array.h"
#include "geometry/vec.h"

#include <stdint.h>

__extension__ typedef __int128 int128;

enum {
    GRID_HALF = 1 << 29,                /* a frame's box lies within this of the origin */
    GRID_LIMIT = GRID_HALF + (1 << 20), /* segments lie within this */
};

/* A position, or the difference of two. */
typedef struct {
    int32_t x, y;
} point;

typedef ARRAY(point) point_array;

typedef struct {
    point a, b;
} segment;

/* Maps metres to grid units. The unit is a round decimal, so what lines up in a user's file still lines
 * up on the grid, and waypoints print in few digits. */
typedef struct {
    vec2 center;  /* in units: whole numbers */
    double scale; /* units a metre: 1, 2 or 5 times a power of ten */
} frame;

/* The finest frame that holds the box. */
frame frame_around(box2 box);

static inline vec2 frame_to_grid(const frame *frame, vec2 metres) {
    vec2 origin = {frame->center.x / frame->scale, frame->center.y / frame->scale};
    return vec_scale(vec_sub(metres, origin), frame->scale);
}

static inline vec2 frame_to_metres(const frame *frame, vec2 p) {
    return (vec2){(frame->center.x + p.x) / frame->scale, (frame->center.y + p.y) / frame->scale};
}

/* All of the grid that free space may cover, in units. */
#define GRID_WINDOW box_grown((box2){{0, 0}, {0, 0}}, GRID_HALF + (1 << 19))

static inline int32_t grid_round(double units) {
    return (int32_t)(int64_t)(clamped(units, -GRID_LIMIT, GRID_LIMIT) + (GRID_LIMIT + 0.5)) - GRID_LIMIT;
}

/* The nearest grid point within the limit. */
static inline point point_near(vec2 units) {
    return (point){grid_round(units.x), grid_round(units.y)};
}

static inline vec2 point_vec(point p) {
    return (vec2){p.x, p.y};
}

static inline bool point_equal(point a, point b) {
    return a.x == b.x && a.y == b.y;
}

static inline point point_sub(point a, point b) {
    return (point){a.x - b.x, a.y - b.y};
}

static inline int64_t point_cross(point a, point b) {
    return (int64_t)a.x * b.y - (int64_t)a.y * b.x;
}

static inline int64_t point_dot(point a, point b) {
    return (int64_t)a.x * b.x + (int64_t)a.y * b.y;
}

static inline double point_distance(point a, point b) {
    point gap = point_sub(a, b);
    return sqrt((double)point_dot(gap, gap));
}

/* Twice the signed area of abc: positive if c lies to the left of the line from a to b. */
static inline int64_t orient(point a, point b, point c) {
    return point_cross(point_sub(b, a), point_sub(c, a));
}

static inline bool signs_oppose(int64_t a, int64_t b) {
    return (a < 0 && b > 0) || (a > 0 && b < 0);
}

/* Whether the segments cross at a point that is inside both. */
static inline bool segments_cross(segment s, segment t) {
    return signs_oppose(orient(s.a, s.b, t.a), orient(s.a, s.b, t.b)) &&
           signs_oppose(orient(t.a, t.b, s.a), orient(t.a, t.b, s.b));
}

/* Whether p lies on the segment and is neither of its ends. */
static inline bool segment_passes(segment s, point p) {
    return orient(s.a, s.b, p) == 0 && point_dot(point_sub(s.a, p), point_sub(s.b, p)) < 0;
}

/* Whether d lies strictly inside the circle through a, b and c, which run counter-clockwise. */
static inline bool in_circle(point a, point b, point c, point d) {
    a = point_sub(a, d);
    b = point_sub(b, d);
    c = point_sub(c, d);
    return (int128)point_dot(a, a) * point_cross(b, c) + (int128)point_dot(b, b) * point_cross(c, a) +
               (int128)point_dot(c, c) * point_cross(a, b) >
           0;
}

/* The point's place along a Hilbert curve through the grid: near places are near points. One to one. */
uint64_t point_hilbert(point p);
