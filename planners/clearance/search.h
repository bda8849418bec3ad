/* A* over the samples. */
#pragma once

#include "base/heap.h"
#include "planners/clearance/landings.h"
#include "planners/clearance/samples.h"

/* Gives the goal's sample, whose parents lead back to the start's, or NO_INDEX. The lower bound on the cost
 * ahead counts `greed` times, which is then the most by which the way can exceed the best. */
uint32_t samples_search(sampling *sampling, double greed);

/* The rest is for the search's own files. */

typedef struct {
    sampling *sampling;
    double greed;
    landings landings;
    heap open;
    bool *passed; /* for each vertex, whether its ridges have been entered */
    uint32_t index;
    sample from; /* the one in hand */
} search;

/* Offers a sample the way through the one in hand, and then through a cell or along a row. */
bool search_offer(search *search, uint32_t index, double step, uint32_t via);

/* The same for a short step over a sliver, or along a spoke. */
bool search_offer_short(search *search, uint32_t index, headway step);

/* Offers links to the cell's borders on one side of the sample in hand. */
bool search_look(search *search, uint32_t cell, bool onward);
