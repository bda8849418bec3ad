/* Improves a path by changes that the swept check certifies, and none that costs more. */
#pragma once

#include "planners/rvg/probe.h"

typedef struct {
    probe *probe;
    const robot *robot;
    weights weights;
    bool ends_any_way; /* whether the goal has no heading */
} tidier;

/* The poses after the first on the most direct way between two: one for an omni robot; a turn, a run and a
 * turn for a differential one. */
typedef struct {
    pose poses[3];
    size_t count;
} hop;

/* The cheapest hop that is free and costs at most `most`. If `any_way` it may arrive at any heading. */
bool hop_find(const tidier *tidier, pose from, pose to, bool any_way, double most, hop *found);

bool path_tidy(const tidier *tidier, path *path);
