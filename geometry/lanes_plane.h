/* Eight vectors, angles or boxes of the plane at once. */
#pragma once

#include "geometry/lanes.h"
#include "geometry/vec.h"

typedef struct {
    lanes x, y;
} lanes2;

LANES_INLINE lanes2 lanes2_sub(lanes2 a, lanes2 b) {
    return (lanes2){a.x - b.x, a.y - b.y};
}

LANES_INLINE lanes lanes2_dot(lanes2 a, lanes2 b) {
    return a.x * b.x + a.y * b.y;
}

LANES_INLINE lanes lanes2_cross(lanes2 a, lanes2 b) {
    return a.x * b.y - a.y * b.x;
}

LANES_INLINE lanes2 lanes2_turn(lanes2 v, lanes2 heading) {
    return (lanes2){v.x * heading.x - v.y * heading.y, v.x * heading.y + v.y * heading.x};
}

LANES_INLINE lanes2 lanes2_of(float x, float y) {
    return (lanes2){lanes_of(x), lanes_of(y)};
}

/* `yes` in the lanes where `test` is below 0, and `no` in the others. */
LANES_INLINE lanes lanes_if_negative(lanes test, lanes yes, lanes no) {
    lane_mask negative = (lane_mask)test >> 31;
    return (lanes)((negative & (lane_mask)yes) | (~negative & (lane_mask)no));
}

/* Each lane takes the next one's value; the last keeps its own. */
LANES_INLINE lanes lanes_following(lanes v) {
    return __builtin_shufflevector(v, v, 1, 2, 3, 4, 5, 6, 7, 7);
}

LANES_INLINE float lanes_greatest(lanes v) {
    v = lanes_max(v, __builtin_shufflevector(v, v, 4, 5, 6, 7, 0, 1, 2, 3));
    v = lanes_max(v, __builtin_shufflevector(v, v, 2, 3, 0, 1, 6, 7, 4, 5));
    return v[0] > v[1] ? v[0] : v[1];
}

/* The unit vector of any angle, to about 1e-6. */
LANES_INLINE lanes2 lanes2_heading(lanes angle) {
    const float rounder = 0x1.8p23F;
    lanes half = angle / 2 - ((angle * (float)(0.5 / M_PI) + rounder) - rounder) * (float)M_PI;
    lanes sine = lanes_sine(half);
    return (lanes2){1 - 2 * sine * sine, 2 * sine * lanes_cosine(half)};
}

/* atan2, to about 1e-6. Turning by an eighth brings the tangent below 0.42, where its series is short. */
LANES_INLINE lanes lanes2_angle(lanes2 v) {
    lanes x = lanes_abs(v.x), y = lanes_abs(v.y), low = lanes_min(x, y), high = lanes_max(x, y) + 1e-37F;
    lanes steep = 0.41421356F * high - low;
    lanes t = lanes_if_negative(steep, low - high, low) / lanes_if_negative(steep, low + high, high),
          s = t * t;
    lanes angle = t * (1 + s * (-1 / 3.0F + s * (0.2F + s * (-1 / 7.0F + s * (1 / 9.0F - s * 0.0792F)))));
    angle = lanes_if_negative(steep, angle + (float)M_PI_4, angle);
    angle = lanes_if_negative(x - y, (float)M_PI_2 - angle, angle);
    angle = lanes_if_negative(v.x, (float)M_PI - angle, angle);
    return lanes_if_negative(v.y, -angle, angle);
}

/* Up to 64 boxes in single precision. */
typedef struct {
    lanes low_x[LANES], low_y[LANES], high_x[LANES], high_y[LANES];
    size_t count;
} box_set;

static inline void box_set_open(box_set *set, size_t count) {
    size_t last = (count - 1) / LANES;
    set->count = count;
    set->low_x[last] = set->low_y[last] = lanes_of(INFINITY);
    set->high_x[last] = set->high_y[last] = lanes_of(-INFINITY);
}

static inline void box_set_put(box_set *set, size_t index, box2 box) {
    ((float *)set->low_x)[index] = (float)box.min.x;
    ((float *)set->low_y)[index] = (float)box.min.y;
    ((float *)set->high_x)[index] = (float)box.max.x;
    ((float *)set->high_y)[index] = (float)box.max.y;
}

/* A bit for each box that overlaps this one, which the caller has grown by more than the rounding. */
LANES_INLINE uint64_t box_set_meeting(const box_set *set, box2 box) {
    float low_x = (float)box.min.x, low_y = (float)box.min.y;
    float high_x = (float)box.max.x, high_y = (float)box.max.y;
    uint64_t met = 0;
    for (size_t i = 0; i * LANES < set->count; i++) {
        lanes gap = lanes_max(lanes_max(set->low_x[i] - high_x, low_x - set->high_x[i]),
                              lanes_max(set->low_y[i] - high_y, low_y - set->high_y[i]));
        met |= (uint64_t)lanes_below(gap, lanes_of(0)) << i * LANES;
    }
    return met;
}
