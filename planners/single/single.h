/* Planners that keep nothing between queries. */
#pragma once

#include "planners/planner.h"

extern const planner rrt_planner, rrt_connect_planner, rrg_planner, rrt_star_planner, lbt_rrt_planner,
    fmt_planner, mplb_planner, grid_planner, potential_planner;
