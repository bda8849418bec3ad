/* How the cable lies at the start, and all that can be wrong with it. Errors point into the request. These
 * functions are false too if the budget stopped, and the error then means nothing. */
#pragma once

#include "planners/tether/reel.h"

/* That the base is in free space. `overlay` may be NULL. */
bool base_check(vec2 base, const scene *scene, const overlay *overlay, arena *scratch, error *err);

/* The query's lay as a free line from the very base to the very start; empty if it gives none. */
bool lay_read(const query *query, vec2 start, path *lay, error *err);

/* Pulls the lay taut. An empty one first becomes the shortest way. */
bool lay_pull(reel *reel, const query *query, const foothold *start, path *lay, cable *cable, error *err);
