#pragma once

#include "planners/planner.h"

/* This folder's entries in the table of planners, each followed by a comma. */
#define TILING_PLANNERS
