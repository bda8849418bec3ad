/* Rings that are meant to share a side, made to share it exactly. */
#pragma once

#include "geometry/polygon.h"

/* Copies the rings to `stitched`, bending each side through the other rings' corners that are within `reach`
 * of it. Where one ring's corners were drawn on another's slanted side, rounding leaves a crack without this.
 */
bool rings_stitch(const chain_array *rings, double reach, chain *stitched, arena *arena);
