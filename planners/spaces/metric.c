#include "planners/spaces/metric.h"

#include "geometry/solids/vec3.h"

static double term_distance(term_type type, const double *a, const double *b) {
    if (type == TERM_PLANE)
        return vec_distance((vec2){a[0], a[1]}, (vec2){b[0], b[1]});
    if (type == TERM_SPACE)
        return vec3_distance((vec3){a[0], a[1], a[2]}, (vec3){b[0], b[1], b[2]});
    if (type == TERM_ANGLE)
        return lesser(fabs(*a - *b), 2 * M_PI - fabs(*a - *b));
    double sign = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] < 0 ? -1 : 1;
    quaternion chord = {a[0] - sign * b[0], a[1] - sign * b[1], a[2] - sign * b[2], a[3] - sign * b[3]};
    return 4 * asin(quaternion_length(chord) / 2);
}

double metric_distance(const metric *metric, const double *a, const double *b) {
    double sum = 0;
    for (const metric_term *term = metric->terms; term < metric->terms + metric->term_count; term++)
        sum += term->weight * term_distance(term->type, a + term->first, b + term->first);
    return sum;
}
