/* The quick swept check of a swing, seven steps at a time. It wants a hair of room, and so refuses a motion
 * that touches. The chain must be free at one end. */
#pragma once

#include "planners/linkage/swing.h"

typedef struct {
    const terrain *terrain; /* NULL to leave out the obstacles */
    double clearance;
    double self_gap; /* between links; 0 to leave that out */
    budget *budget;
} swing_demands;

bool swing_is_clear(const swing *swing, const swing_demands *demands);

/* The same for up to FRAME_STEPS steps of any path, if they have no fault. */
bool steps_are_clear(const linkage *linkage, const double *waypoints, size_t steps,
                     const swing_demands *demands);
