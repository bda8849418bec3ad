/* A budget for a test whose steps differ a thousandfold in cost, as shapes do in their corners. The clock is
 * read by the work done, not by the steps made. */
#pragma once

#include "base/budget.h"

/* In corners, each of which costs about one pass of a convex test over it. */
enum { EFFORT_PERIOD = 4096 };

typedef struct {
    budget *budget;
    size_t spent; /* since the clock was last read */
} effort;

/* Whether work may go on. */
static inline bool effort_spend(effort *effort, size_t corners) {
    effort->spent += corners;
    if (effort->spent < EFFORT_PERIOD)
        return true;
    effort->spent = budget_ok(effort->budget) ? 0 : EFFORT_PERIOD;
    return effort->spent == 0;
}
