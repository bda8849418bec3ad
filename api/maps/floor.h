/* Layouts from maps that draw the free space, perhaps in several pieces. */
#pragma once

#include "api/maps/upload.h"

/* Start from zeros. */
typedef struct {
    chain_array shells; /* each encloses free space; they may touch, overlap, or lie in each other's holes */
    chain_array holes;
} floor_plan;

/* Sets the boundary, and adds the obstacles that the plan implies. Where the free space is not in one
 * piece, the boundary is a box round it all, and what lies between the pieces is an obstacle whose id is
 * "boundary". */
bool floor_to_layout(reader *reader, const floor_plan *plan, layout *layout);

/* Adds a polygon, whose rings the layout then refers to. `id` may be NULL. */
bool layout_add_polygon(reader *reader, layout *layout, const chain *rings, size_t count, const char *id);

/* Adds a place, unless there is one of that name. `names` is a JSON object that remembers them. */
bool layout_add_place(reader *reader, layout *layout, json_t *names, const char *name, spot spot);
