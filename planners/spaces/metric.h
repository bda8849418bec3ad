/* A distance between configurations, as a weighted sum of terms. It tells the index of neighbours all
 * that it needs to know about a space. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    TERM_PLANE,      /* the distance between two points, of 2 numbers */
    TERM_SPACE,      /* the same of 3 */
    TERM_ANGLE,      /* the short way between two angles in [-pi, pi] */
    TERM_QUATERNION, /* the angle between two orientations */
} term_type;

typedef struct {
    term_type type;
    uint32_t first; /* of its numbers in a configuration */
    double weight;
} metric_term;

enum { MOST_TERMS = 64 };

typedef struct {
    const metric_term *terms;
    size_t term_count;
    bool exact; /* whether it is the space's distance; else it is only never more */
} metric;

double metric_distance(const metric *metric, const double *a, const double *b);
