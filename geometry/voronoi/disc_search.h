/* Searches a tree of boxes within a disc that shrinks as items are found. */
#pragma once

#include "geometry/box_tree.h"

typedef struct {
    vec2 center;
    double radius;
} disc;

/* May replace `range` by a disc that lies within it. */
typedef void disc_visitor(void *context, uint32_t item, disc *range);

/* Visits at least the items whose boxes meet the range, those near `focus` sooner. */
void disc_search(const box_tree *tree, vec2 focus, disc *range, disc_visitor *visit, void *context);
