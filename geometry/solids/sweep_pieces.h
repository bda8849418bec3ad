/* Whether two convex pieces stay apart while they move, in double precision. */
#pragma once

#include "geometry/effort.h"
#include "geometry/solids/sweep_solid.h"

typedef struct {
    const mover *movers[2];
    const piece *pieces[2];
    double slack;
    effort *effort;
} piece_pair;

/* From one share of the step to another. What stays undecided at the scale of the slack, or when the budget
 * stops, counts as a hit. */
bool pieces_stay_apart(const piece_pair *pair, double first, double last);
