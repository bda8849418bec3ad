/* Takes the shallow dead ends out of free space. The saw teeth that an occupancy map's staircases leave
 * in an outline hold most of its corners, and no path that starts and ends outside them goes in. */
#pragma once

#include "geometry/carve.h"

/* Closes pockets that are at most `depth` units deep with straight walls. Free space only shrinks, and
 * between the points that stay free no way is lost or made longer. Leaves nothing in `scratch`. */
bool pockets_fill(outline *outline, double depth, arena *scratch);
