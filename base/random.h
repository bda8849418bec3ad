/* Seeded random numbers (SplitMix64), the same on every machine. */
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t state; /* any value is a seed */
} rng;

static inline uint64_t rng_next(rng *rng) {
    uint64_t bits = rng->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* In [0, count). */
static inline uint32_t rng_below(rng *rng, uint32_t count) {
    return (uint32_t)(((rng_next(rng) >> 32) * count) >> 32);
}

/* In [low, high). */
static inline double rng_between(rng *rng, double low, double high) {
    return low + (high - low) * (double)(rng_next(rng) >> 11) * 0x1p-53;
}
