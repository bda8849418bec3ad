/* Tests of a chain that stands still. */
#pragma once

#include "planners/motion.h"

/* Whether two links cross or come within `gap`, or one folds back that near to its neighbour. */
bool linkage_is_tangled(const linkage *linkage, const double *joints, double gap);

typedef enum { STANCE_BLOCKED, STANCE_CLOSE, STANCE_CLEAR } stance;

/* STANCE_CLOSE is free, but so near to touching that single precision cannot tell. */
stance stance_of(const terrain *terrain, const robot *robot, const double *joints, arena *scratch);
