/* Paths for footprints that turn: rotation-stacked visibility graphs (Zhang, Ye and Yu, 2024). */
#pragma once

#include "planners/planner.h"

extern const planner rvg_planner;
