/* What moving a vertex does to the paths through it, as RSEC reckons it: the sum, over its edges, of the
 * square of each one's degradation factor.
 *
 * Configurations are laid out as points of a Euclidean space: positions as they are, a heading on a circle,
 * an orientation as its matrix, each scaled by its weight. There the sum is a quadratic in the vertex's
 * place, so three moments answer for all of its edges at once. */
#pragma once

#include "planners/spaces/space.h"

enum { MOST_EMBEDDED = 12 * MOST_MEMBERS };

size_t embedded_width(const metric *metric);
void embed(const space *space, const double *state, double *point);

static inline double square_between(const double *a, const double *b, size_t width) {
    double sum = 0;
    for (size_t i = 0; i < width; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

/* Moved by d, the vertex has the strain: rest - 2 pull . d + stiffness |d|^2. */
typedef struct {
    double rest, stiffness;
    double *pull;
} strain;

/* An edge whose squared degradation factor is `stiffness` times its squared length. */
void strain_add(strain *strain, const double *vertex, const double *neighbour, double stiffness,
                size_t width);

/* Of two vertices that both move to the share x of the way from the first to the second, without the edge
 * between them: a x^2 + b x + c. */
typedef struct {
    double a, b, c;
} parabola;

parabola strain_of_contraction(const strain *first, const strain *second, const double *from,
                               const double *to, double stiffness, size_t width);
