/* Tight boxes round pieces. */
#pragma once

#include "geometry/solids/solid_tree.h"

/* In the coordinates of the basis, from the origin. */
box3 pieces_box(const piece_set *set, const uint32_t *pieces, size_t count, const basis *basis, vec3 origin);

/* All of a node but its child and its piece. */
solid_node node_fit(const piece_set *set, const uint32_t *pieces, size_t count, vec3 origin);
