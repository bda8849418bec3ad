/* The cheapest curves within one cell, where only its site counts.
 *
 * Over a wall the cost is length in the hyperbolic half plane, and the curves are arcs centred on the wall,
 * or on the line that a disc's centre cannot cross. Round a corner it is length in the plane of angle and
 * height, and they are logarithmic spirals. A disc's clearance follows the same spirals, which are then only
 * nearly the cheapest. */
#pragma once

#include "planners/clearance/samples.h"

/* `apart` is the difference of the two samples' places along the cell, and is above 0. */
static inline double link_cost(bool corner, double inset, const sample *from, const sample *to,
                               double apart) {
    double rise = to->height - from->height, product = from->clearance * to->clearance;
    if (!corner) {
        double climb = to->clearance - from->clearance,
               excess = (apart * apart + climb * climb) / (2 * product);
        return log1p(excess + sqrt(excess * (excess + 2)));
    }
    if (inset == 0)
        return vec_length((vec2){apart, rise});
    /* Simpson's rule: the centre's circle is longer than the clearance's by 1 + inset / clearance. */
    return (vec_length((vec2){apart * (1 + inset / from->clearance), rise}) +
            4 * vec_length((vec2){apart * (1 + inset / sqrt(product)), rise}) +
            vec_length((vec2){apart * (1 + inset / to->clearance), rise})) /
           6;
}

/* The curves from a sample are straight lines in a chart of the height, or of clearance^2 + apart^2. So one
 * passes below a sample just if it has the lesser slope there. */
static inline double link_slope(bool corner, const sample *from, const sample *to, double apart) {
    return corner ? (to->height - from->height) / apart
                  : (to->clearance - from->clearance) * (to->clearance + from->clearance) / apart + apart;
}
