/* Tiling roadmaps: one roadmap for a chain, whatever the scene. */
#pragma once

#include "planners/planner.h"

extern const planner tiling_planner;
