#pragma once

#include "planners/planner.h"

extern const planner voronoi_planner, clearance_planner;
