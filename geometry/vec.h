/* Points, boxes and distances in floating point. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double x, y;
} vec2;

typedef struct {
    vec2 min, max;
} box2;

/* A polyline, or a ring whose last point joins its first. */
typedef struct {
    vec2 *points;
    size_t count;
} chain;

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamped(double value, double low, double high) {
    return lesser(greater(value, low), high);
}

static inline vec2 vec_add(vec2 a, vec2 b) {
    return (vec2){a.x + b.x, a.y + b.y};
}

static inline vec2 vec_sub(vec2 a, vec2 b) {
    return (vec2){a.x - b.x, a.y - b.y};
}

static inline vec2 vec_scale(vec2 v, double factor) {
    return (vec2){v.x * factor, v.y * factor};
}

/* from + factor * direction */
static inline vec2 vec_step(vec2 from, vec2 direction, double factor) {
    return vec_add(from, vec_scale(direction, factor));
}

static inline vec2 vec_lerp(vec2 a, vec2 b, double share) {
    return vec_step(a, vec_sub(b, a), share);
}

static inline double vec_dot(vec2 a, vec2 b) {
    return a.x * b.x + a.y * b.y;
}

static inline double vec_cross(vec2 a, vec2 b) {
    return a.x * b.y - a.y * b.x;
}

static inline bool vec_equal(vec2 a, vec2 b) {
    return a.x == b.x && a.y == b.y;
}

static inline double vec_length(vec2 v) {
    return sqrt(vec_dot(v, v));
}

static inline double vec_distance(vec2 a, vec2 b) {
    return vec_length(vec_sub(a, b));
}

/* The same direction with length 1; +x for a vector that has none. */
static inline vec2 vec_unit(vec2 v) {
    double length = vec_length(v);
    return length > 0 ? (vec2){v.x / length, v.y / length} : (vec2){1, 0};
}

/* A quarter turn clockwise. */
static inline vec2 vec_right(vec2 v) {
    return (vec2){v.y, -v.x};
}

static inline vec2 vec_heading(double angle) {
    return (vec2){cos(angle), sin(angle)};
}

/* Turns `v` by the angle of the unit vector `heading`. */
static inline vec2 vec_turn(vec2 v, vec2 heading) {
    return (vec2){v.x * heading.x - v.y * heading.y, v.x * heading.y + v.y * heading.x};
}

/* Positive if c lies to the left of the line from a to b. */
static inline double vec_side(vec2 a, vec2 b, vec2 c) {
    return vec_cross(vec_sub(b, a), vec_sub(c, a));
}

/* The same angle, in [-pi, pi]. */
static inline double angle_wrap(double angle) {
    return fabs(angle) <= M_PI ? angle : remainder(angle, 2 * M_PI);
}

/* How far from a to b, as a share in [0, 1], the segment comes nearest to p. */
static inline double segment_share(vec2 a, vec2 b, vec2 p) {
    vec2 along = vec_sub(b, a);
    double ahead = vec_dot(vec_sub(p, a), along), square = vec_dot(along, along);
    return ahead <= 0 ? 0 : ahead >= square ? 1 : ahead / square;
}

/* The square of the distance from p to the segment. */
static inline double segment_gap2(vec2 a, vec2 b, vec2 p) {
    vec2 gap = vec_step(vec_sub(a, p), vec_sub(b, a), segment_share(a, b, p));
    return vec_dot(gap, gap);
}

/* Whether the segments ab and cd come nearer each other than `reach`, which is above 0. */
static inline bool segments_within(vec2 a, vec2 b, vec2 c, vec2 d, double reach) {
    double reach2 = reach * reach, side_c = vec_side(a, b, c), side_d = vec_side(a, b, d);
    vec2 ab = vec_sub(b, a), cd = vec_sub(d, c);
    if (side_c * side_d > 0 && lesser(side_c * side_c, side_d * side_d) >= reach2 * vec_dot(ab, ab))
        return false;
    double side_a = vec_side(c, d, a), side_b = vec_side(c, d, b);
    if (side_a * side_b > 0 && lesser(side_a * side_a, side_b * side_b) >= reach2 * vec_dot(cd, cd))
        return false;
    /* Between collinear segments the signs are noise, so a crossing counts only where they overlap. */
    double along_c = vec_dot(vec_sub(c, a), ab), along_d = vec_dot(vec_sub(d, a), ab);
    if (side_c * side_d < 0 && side_a * side_b < 0 && greater(along_c, along_d) >= 0 &&
        lesser(along_c, along_d) <= vec_dot(ab, ab))
        return true;
    return segment_gap2(a, b, c) < reach2 || segment_gap2(a, b, d) < reach2 ||
           segment_gap2(c, d, a) < reach2 || segment_gap2(c, d, b) < reach2;
}

/* Narrows [*enter, *leave] to where a + t (b - a) is not above 0. False if nothing is left. */
static inline bool interval_narrow(double a, double b, double *enter, double *leave) {
    if (a > 0 && b > 0)
        return false;
    if (a > 0)
        *enter = greater(*enter, a / (a - b));
    else if (b > 0)
        *leave = lesser(*leave, a / (a - b));
    return *enter <= *leave;
}

#define BOX_EMPTY ((box2){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline box2 box_of(vec2 a, vec2 b) {
    return (box2){{lesser(a.x, b.x), lesser(a.y, b.y)}, {greater(a.x, b.x), greater(a.y, b.y)}};
}

static inline box2 box_union(box2 a, box2 b) {
    return (box2){box_of(a.min, b.min).min, box_of(a.max, b.max).max};
}

static inline box2 box_common(box2 a, box2 b) {
    return (box2){box_of(a.min, b.min).max, box_of(a.max, b.max).min};
}

static inline box2 box_with(box2 box, vec2 p) {
    return box_union(box, (box2){p, p});
}

static inline box2 box_grown(box2 box, double by) {
    return (box2){{box.min.x - by, box.min.y - by}, {box.max.x + by, box.max.y + by}};
}

static inline vec2 box_center(box2 box) {
    return vec_lerp(box.min, box.max, 0.5);
}

static inline vec2 box_size(box2 box) {
    return vec_sub(box.max, box.min);
}

static inline bool box_holds(box2 box, vec2 p) {
    return p.x >= box.min.x && p.x <= box.max.x && p.y >= box.min.y && p.y <= box.max.y;
}

static inline bool boxes_meet(box2 a, box2 b) {
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

/* Narrows [*enter, *leave] to the shares of the way from a to b that lie in the box. False if none do. */
static inline bool box_clip(box2 box, vec2 a, vec2 b, double *enter, double *leave) {
    return interval_narrow(a.x - box.max.x, b.x - box.max.x, enter, leave) &&
           interval_narrow(box.min.x - a.x, box.min.x - b.x, enter, leave) &&
           interval_narrow(a.y - box.max.y, b.y - box.max.y, enter, leave) &&
           interval_narrow(box.min.y - a.y, box.min.y - b.y, enter, leave);
}

static inline box2 chain_box(chain line) {
    box2 box = BOX_EMPTY;
    for (size_t i = 0; i < line.count; i++)
        box = box_with(box, line.points[i]);
    return box;
}

/* The index after `i` round a ring of `count`. */
static inline size_t ring_next(size_t i, size_t count) {
    return i + 1 == count ? 0 : i + 1;
}

static inline size_t ring_previous(size_t i, size_t count) {
    return (i == 0 ? count : i) - 1;
}

/* Positive for a ring that runs counter-clockwise. */
static inline double ring_area(chain ring) {
    double twice = 0;
    for (size_t i = 2; i < ring.count; i++)
        twice += vec_side(ring.points[0], ring.points[i - 1], ring.points[i]);
    return twice / 2;
}
