/* What the disc inside the robot tells: that there is no path, or how long one must at least be. */
#pragma once

#include "planners/rvg/build.h"

/* Needs the map's nodes. */
bool build_core(builder *builder);

void core_archive(archive *archive, core *core, uint32_t node_count);

/* Whether the disc is round the robot's origin, so that its distances bound the origin's. */
static inline bool core_is_centered(const core *core) {
    return vec_equal(core->center, (vec2){0, 0});
}

/* Whether the roadmap proves at a glance that the scene has no path. */
bool core_parts_ends(const rvg_map *map, pose start, spot goal);

/* Tries harder, and counts the overlay: meshes the disc's free space afresh where that could tell more. */
bool core_proves_no_path(const query *query, pose start, spot goal, bool *proved);

typedef ARRAY(core_portal) core_portal_array;

/* Finds the site nearest to a place, and appends its portals. */
bool core_find_portals(const core *core, point at, site *found, sight *sight, core_portal_array *portals,
                       arena *arena);
