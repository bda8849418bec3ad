/* Eight floats at once. A kernel is written once with these and LANES_KERNEL compiles it twice, for AVX2
 * and for any processor. Both do the same IEEE operations in the same order, so they give the same bits. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { LANES = 8, ALL_LANES = 255 };

/* Aligned as an arena aligns. */
typedef float lanes __attribute__((vector_size(32), aligned(16)));
typedef int32_t lane_mask __attribute__((vector_size(32), aligned(16)));

/* For every function that a kernel calls with lanes: it must be compiled as a part of the kernel. */
#define LANES_INLINE static inline __attribute__((always_inline))

/* Whether kernels use AVX2. Set at start-up, unless CAIRN_PORTABLE is in the environment. */
extern bool lanes_are_wide;

#ifdef __x86_64__
#define LANES_WIDE __attribute__((target("avx2")))
#else
#define LANES_WIDE
#endif

/* Defines the static function `name`, which runs the LANES_INLINE function `name`_lanes:
 * LANES_KERNEL(float, total, (const lanes *items, size_t count), (items, count)) */
#define LANES_KERNEL(type, name, parameters, arguments)                            \
    LANES_WIDE static type name##_wide parameters {                                \
        return name##_lanes arguments;                                             \
    }                                                                              \
    __attribute__((noinline)) static type name##_portable parameters {             \
        return name##_lanes arguments;                                             \
    }                                                                              \
    static type name parameters {                                                  \
        return lanes_are_wide ? name##_wide arguments : name##_portable arguments; \
    }

#define LANE_NUMBERS ((lanes){0, 1, 2, 3, 4, 5, 6, 7})

LANES_INLINE lanes lanes_of(float value) {
    return (lanes){value, value, value, value, value, value, value, value};
}

LANES_INLINE lanes lanes_abs(lanes v) {
    return (lanes)((lane_mask)v & INT32_MAX);
}

/* The compiler makes one instruction of each of these loops. */
LANES_INLINE lanes lanes_min(lanes a, lanes b) {
    for (int i = 0; i < LANES; i++)
        a[i] = a[i] < b[i] ? a[i] : b[i];
    return a;
}

LANES_INLINE lanes lanes_max(lanes a, lanes b) {
    for (int i = 0; i < LANES; i++)
        a[i] = a[i] > b[i] ? a[i] : b[i];
    return a;
}

LANES_INLINE lanes lanes_sqrt(lanes v) {
    for (int i = 0; i < LANES; i++)
        v[i] = __builtin_sqrtf(v[i]);
    return v;
}

/* Bit i says whether a is below b in lane i. */
LANES_INLINE unsigned lanes_below(lanes a, lanes b) {
#ifdef __SSE__
    union {
        lanes whole;
        __m128 half[2];
    } left = {a}, right = {b};
    return (unsigned)(_mm_movemask_ps(_mm_cmplt_ps(left.half[0], right.half[0])) |
                      _mm_movemask_ps(_mm_cmplt_ps(left.half[1], right.half[1])) << 4);
#else
    unsigned bits = 0;
    for (int i = 0; i < LANES; i++)
        bits |= (unsigned)(a[i] < b[i]) << i;
    return bits;
#endif
}

/* Within 3e-7, for angles from -pi / 2 to pi / 2. */
LANES_INLINE lanes lanes_sine(lanes x) {
    lanes s = x * x;
    return x *
           (1 + s * (-1 / 6.0F + s * (1 / 120.0F + s * (-1 / 5040.0F + s * (1 / 362880.0F - s * 2.47e-8F)))));
}

LANES_INLINE lanes lanes_cosine(lanes x) {
    return lanes_sine(1.57079633F - lanes_abs(x));
}
