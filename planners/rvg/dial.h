/* Headings as whole ticks, so that which slice holds one is never in doubt. Slice k is the ticks from
 * k * SLICE_TICKS on, and its middle is k / resolution of a turn. */
#pragma once

#include "geometry/vec.h"

#include <stdint.h>

enum { SLICE_TICKS = 1 << 20 };

typedef struct {
    int32_t full;   /* ticks in a turn */
    int32_t period; /* after which the robot takes the same room again: a turn, or half of one */
} dial;

/* The headings from `low` to `low + span`, and the same a period on. `low` is less than the period. */
typedef struct {
    int32_t low, span;
} swing;

/* The span of a swing without ends. */
#define ALL_ROUND INT32_MAX

/* Brings ticks that are at most one modulus out into [0, modulus). */
static inline int32_t ticks_wrap(int32_t ticks, int32_t modulus) {
    return ticks < 0 ? ticks + modulus : ticks >= modulus ? ticks - modulus : ticks;
}

/* A heading, or the difference of two, as ticks within the period. */
static inline int32_t dial_fold(dial dial, int32_t ticks) {
    return ticks_wrap(ticks_wrap(ticks, dial.full), dial.period);
}

/* The shortest turn from one heading to another. */
static inline int32_t dial_turn(dial dial, int32_t from, int32_t to) {
    int32_t turn = ticks_wrap(to - from, dial.full);
    return turn > dial.full / 2 ? turn - dial.full : turn;
}

static inline int32_t dial_opposite(dial dial, int32_t heading) {
    return ticks_wrap(heading + dial.full / 2, dial.full);
}

static inline double dial_angle(dial dial, double ticks) {
    return ticks * (2 * M_PI) / dial.full;
}

static inline double dial_radians(dial dial, int32_t heading) {
    return angle_wrap(dial_angle(dial, heading - SLICE_TICKS / 2.0));
}

static inline int32_t dial_ticks(dial dial, double radians) {
    return ticks_wrap((int32_t)lrint(angle_wrap(radians) * dial.full / (2 * M_PI)) + SLICE_TICKS / 2,
                      dial.full);
}

/* Slices a period apart share a layer. */
static inline uint32_t dial_layers(dial dial) {
    return (uint32_t)dial.period / SLICE_TICKS;
}

static inline uint32_t dial_layer(dial dial, int32_t heading) {
    return (uint32_t)dial_fold(dial, heading) / SLICE_TICKS;
}

static inline swing swing_of_layer(uint32_t layer) {
    return (swing){(int32_t)layer * SLICE_TICKS, SLICE_TICKS - 1};
}

static inline bool swing_holds(dial dial, swing outer, swing inner) {
    return dial_fold(dial, inner.low - outer.low) <= outer.span - inner.span;
}
