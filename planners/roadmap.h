/* A planner's preprocessed map as one run of bytes, and the view that the planner reads them through.
 * It never changes, so any number of threads may search it at once. */
#pragma once

#include "planners/planner.h"

typedef struct {
    void *map; /* for query.map */
    unsigned char *bytes;
    size_t size;
    roadmap_counts counts;
} roadmap;

/* Puts the roadmap, and nothing else, in `arena`. False if the budget stopped. */
bool roadmap_build(roadmap *roadmap, const scene *scene, const recipe *recipe, arena *arena);

/* Views stored bytes, which are aligned to 16, pass their checksum and outlive the roadmap. False if this
 * version of the planner, on this kind of machine, did not write them. */
bool roadmap_open(roadmap *roadmap, const planner *planner, unsigned char *bytes, size_t size, arena *arena);
