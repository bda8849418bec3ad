#pragma once

#include "planners/planner.h"

extern const planner prm_planner, prm_star_planner, srs_planner, irs_planner, rsec_planner;
