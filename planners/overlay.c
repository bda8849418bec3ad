#include "planners/overlay.h"

bool overlay_make(overlay *result, const scene *scene, const obstacle *obstacles, size_t count, arena *arena,
                  error *err) {
    *result = (overlay){.obstacles = obstacles, .count = count};
    for (size_t i = 0; i < count; i++) {
        polygon_state state;
        uint32_t owner = (uint32_t)(scene->layout.obstacles.count + i);
        if (!obstacle_add_to(&result->region, &obstacles[i], owner, &state, arena))
            return fail_spent(arena->budget, err);
        if (state == POLYGON_FLAT) {
            error_set(err, ERROR_INVALID,
                      "the polygon encloses no area: for a line, use a wall with a thickness");
            return fail_within(err, "/%zu/polygon", i);
        }
    }
    return region_index(&result->region, scene->extent, arena) || fail_spent(arena->budget, err);
}

const obstacle *obstacle_owning(const scene *scene, const overlay *overlay, uint32_t owner) {
    size_t own = scene->layout.obstacles.count;
    if (owner < own)
        return &scene->layout.obstacles.items[owner];
    return overlay && owner - own < overlay->count ? &overlay->obstacles[owner - own] : NULL;
}
