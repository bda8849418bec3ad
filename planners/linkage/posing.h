/* Making configurations of a chain: at random, or with some joints in given regions. */
#pragma once

#include "base/random.h"
#include "planners/motion.h"

/* Turns `count` links, a little if that is enough, until their vectors add up to `span`. False if it could
 * not. */
bool links_span(vec2 *links, size_t count, vec2 span);

/* The vectors of a chain that points any way, and bends by up to `bend` at each joint. A loop bends by that
 * much more or less than a circle, in either direction, and is then shut. It may cross itself. */
void links_draw(const linkage *linkage, double bend, rng *rng, vec2 *links);

/* Moves a configuration towards the regions of a goal: to their nearest parts, or if `scatter` to random
 * ones. The caller sees whether it got there. False if a loop would not shut. */
bool linkage_reach(const linkage *linkage, const target *goal, bool scatter, rng *rng, double *joints);

/* Whether the chain could not get from the start to the goal even with no obstacles: a loop would have to
 * turn inside out, or regions are too far from each other or from the anchor. */
bool linkage_cannot_reach(const linkage *linkage, const double *start, const target *goal);
