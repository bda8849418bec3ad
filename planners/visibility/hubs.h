/* Hub labels on the corners (pruned labelling: Akiba, Iwata and Yoshida, 2013). Each corner lists some
 * hubs with their distances, such that any two corners on a shortest path share a hub on it.
 *
 * A label is filed under the arc by which the way to its hub leaves. So the labels that can continue a
 * taut path are a prefix of their node's, and following labels from arc to arc spells the path out. */
#pragma once

#include "geometry/corners.h"

typedef struct {
    uint32_t hub; /* a rank: the hubs that most paths cross come first */
    float distance;
} label;

/* Every corner is also its own hub, without a label to say so. */
typedef struct {
    uint32_t complete; /* 0 if the graph is too large to label; the arrays are then empty */
    uint32_t label_count;
    uint32_t *rank_of;     /* for each corner */
    uint32_t *first_label; /* for each arc, and one more */
    label *labels;
} hub_labels;

/* Gives up, with success, when it expects to pass `most_labels`. Reports progress within [from, to]. */
bool hub_labels_build(hub_labels *labels, const corner_graph *graph, size_t most_labels, float from, float to,
                      arena *arena);

void hub_labels_archive(archive *archive, hub_labels *labels, const corner_graph *graph);

/* The node that comes next on the way from this one to a hub that it has a label for. */
uint32_t hub_labels_next(const hub_labels *labels, const corner_graph *graph, uint32_t node, uint32_t hub);
