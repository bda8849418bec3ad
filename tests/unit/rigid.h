/* A robot of each kind that moves as rigid bodies, and a scene for each. */
#pragma once

#include "planners/spaces/space.h"
#include "tests/unit/fixture.h"

enum { RIGID_ROBOTS = 13 };

extern const char *const rigid_robots[RIGID_ROBOTS];

/* About 12 across, planar or not as the robot is. */
const scene *scene_for(const char *robot, uint64_t seed);

space space_for(const char *robot, uint64_t seed);

/* In the test's arena. */
double *free_state(space *space, rng *rng);
