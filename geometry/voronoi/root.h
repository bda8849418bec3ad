/* Where a function changes sign. */
#pragma once

#include "geometry/vec.h"

typedef double root_function(const void *context, double x);

/* For a function that falls through 0 between `low` and `high`, to within `resolution`; the end at which it
 * is already past 0, if it does not. By false position with the Illinois rule, and by halving where that is
 * slow, so it takes at most three times the steps of halving. */
static inline double root_between(root_function *function, const void *context, double low, double high,
                                  double resolution) {
    double above = function(context, low), below = function(context, high), span = high - low;
    if (above <= 0 || below >= 0)
        return above <= 0 ? low : high;
    for (int step = 1, moved = 0; high - low > 2 * resolution; step++) {
        bool slow = step % 3 == 0 && high - low > span / 2;
        span = step % 3 == 0 ? high - low : span;
        double x = low + (high - low) * (slow ? 0.5 : above / (above - below));
        x = clamped(x, low + resolution, high - resolution);
        double value = function(context, x);
        if (value == 0)
            return x;
        if (value > 0) {
            below *= moved > 0 ? 0.5 : 1;
            low = x;
            above = value;
        } else {
            above *= moved < 0 ? 0.5 : 1;
            high = x;
            below = value;
        }
        moved = value > 0 ? 1 : -1;
    }
    return (low + high) / 2;
}
