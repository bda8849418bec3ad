#pragma once

#include "planners/planner.h"

extern const planner prm_planner, prm_star_planner, srs_planner, irs_planner, rsec_planner;

/* This folder's entries in the table of planners, each followed by a comma. */
#define SAMPLED_PLANNERS &prm_planner, &prm_star_planner, &srs_planner, &irs_planner, &rsec_planner,
