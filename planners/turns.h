/* Paths for vehicles that are told where to turn and where to drive, but not how to blend the two. */
#pragma once

#include "planners/planner.h"

/* Replaces each step that both moves and turns by free runs and turns on the spot. *separated is false,
 * and the path unchanged, if some step leaves too little room for that. */
bool path_separate_turns(const query *query, path *path, bool *separated);
