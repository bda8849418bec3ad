#include "planners/sampled/strain.h"

size_t embedded_width(const metric *metric) {
    static const size_t widths[] = {
        [TERM_PLANE] = 2, [TERM_SPACE] = 3, [TERM_ANGLE] = 2, [TERM_QUATERNION] = 9};
    size_t width = 0;
    for (size_t i = 0; i < metric->term_count; i++)
        width += widths[metric->terms[i].type];
    return width;
}

/* A small turn by t changes a rotation's matrix by t times the root of 2. */
void embed(const space *space, const double *state, double *point) {
    const metric *metric = &space->metric;
    for (const metric_term *term = metric->terms; term < metric->terms + metric->term_count; term++) {
        const double *own = state + term->first;
        if (term->type == TERM_ANGLE) {
            *point++ = term->weight * cos(*own);
            *point++ = term->weight * sin(*own);
        } else if (term->type == TERM_QUATERNION) {
            basis facing = quaternion_basis((quaternion){own[0], own[1], own[2], own[3]});
            for (size_t i = 0; i < 3; i++) {
                *point++ = term->weight * M_SQRT1_2 * facing.axis[i].x;
                *point++ = term->weight * M_SQRT1_2 * facing.axis[i].y;
                *point++ = term->weight * M_SQRT1_2 * facing.axis[i].z;
            }
        } else {
            for (size_t i = 0; i < (term->type == TERM_PLANE ? 2U : 3U); i++)
                *point++ = term->weight * own[i];
        }
    }
}

void strain_add(strain *strain, const double *vertex, const double *neighbour, double stiffness,
                size_t width) {
    strain->rest += stiffness * square_between(vertex, neighbour, width);
    strain->stiffness += stiffness;
    for (size_t i = 0; i < width; i++)
        strain->pull[i] += stiffness * (neighbour[i] - vertex[i]);
}

/* With e the edge, the first moves by x e and the second by (x - 1) e. The edge itself is in both strains,
 * as its stiffness times (1 - x)^2 |e|^2 and x^2 |e|^2. */
parabola strain_of_contraction(const strain *first, const strain *second, const double *from,
                               const double *to, double stiffness, size_t width) {
    double square = 0, early = 0, late = 0;
    for (size_t i = 0; i < width; i++) {
        double along = to[i] - from[i];
        square += along * along;
        early += first->pull[i] * along;
        late += second->pull[i] * along;
    }
    return (parabola){(first->stiffness + second->stiffness - 2 * stiffness) * square,
                      -2 * (early + late + (second->stiffness - stiffness) * square),
                      first->rest + second->rest + 2 * late + (second->stiffness - stiffness) * square};
}
