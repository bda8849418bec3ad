/* The shortest path for a robot on a cable of limited length (Salzman and Halperin, 2015). */
#pragma once

#include "planners/planner.h"

extern const planner tether_planner;
