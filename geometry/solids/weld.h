/* Meshes whose triangles share corners wherever those coincide. */
#pragma once

#include "geometry/solids/solid.h"

/* The same triangles in the same order, over points that are distinct, all used, and numbered in the order
 * of their first use. The arrays go in `memory`; nothing is left in `scratch`, which is another arena. */
bool mesh_weld(const solid *mesh, solid *welded, arena *memory, arena *scratch);
