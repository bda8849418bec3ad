/* Motion planning via manifold samples (Salzman, Hemmer, Raveh and Halperin, 2013), and its recursive form
 * for two robots (Salzman, Hemmer and Halperin, 2015). */
#pragma once

#include "planners/planner.h"

extern const planner mms_planner;
