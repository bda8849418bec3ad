/* Exact shortest paths for shapes that do not turn: a reduced visibility graph, with hub labels. */
#pragma once

#include "planners/planner.h"

extern const planner visibility_planner;
