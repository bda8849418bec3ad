/* Tiling roadmaps: one roadmap for a chain, whatever the scene. */
#pragma once

#include "planners/planner.h"

extern const planner tiling_planner;

/* This folder's entries in the table of planners, each followed by a comma. */
#define TILING_PLANNERS &tiling_planner,
