/* The clearance of a disc along a line, from the obstacles as they were given. The diagram has no part in
 * it. Both give up, with a result of no meaning, if the budget stops. */
#pragma once

#include "geometry/voronoi/distance.h"

double least_clearance(const terrain *terrain, double radius, chain line, budget *budget);

/* The integral of 1 / clearance, to about 0.1 %. */
double clearance_cost(const terrain *terrain, double radius, chain line, budget *budget);
