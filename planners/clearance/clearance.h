#pragma once

#include "planners/planner.h"

extern const planner voronoi_planner, clearance_planner;

/* This folder's entries in the table of planners, each followed by a comma. */
#define CLEARANCE_PLANNERS &voronoi_planner, &clearance_planner,
