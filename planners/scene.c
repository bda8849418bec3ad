#include "planners/scene.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

static bool within_limits(box2 box) {
    return box.min.x >= -FARTHEST_COORDINATE && box.min.y >= -FARTHEST_COORDINATE &&
           box.max.x <= FARTHEST_COORDINATE && box.max.y <= FARTHEST_COORDINATE;
}

static bool measure(scene *scene, error *err) {
    const layout *layout = &scene->layout;
    box2 all = scene->extent = chain_box(layout->boundary);
    scene->diagonal = vec_length(box_size(scene->extent));
    scene->vertices = layout->boundary.count;
    scene->geometry = hash_bytes(0, layout->boundary.points, layout->boundary.count * sizeof(vec2));
    for (size_t i = 0; i < layout->obstacles.count; i++) {
        const obstacle *obstacle = &layout->obstacles.items[i];
        scene->vertices += obstacle_vertices(obstacle);
        scene->geometry = obstacle_hash(scene->geometry, obstacle);
        for (size_t line = 0; line < obstacle->line_count; line++)
            all = box_union(all, chain_box(obstacle->lines[line]));
    }
    for (size_t i = 0; i < layout->places.count; i++)
        all = box_with(all, layout->places.items[i].spot.pose.at);
    if (scene->vertices > MOST_SCENE_VERTICES)
        return fail(err, ERROR_TOO_LARGE, "the scene has %zu vertices, and the limit is 2 million",
                    scene->vertices);
    return within_limits(all) || fail(err, ERROR_INVALID, "the scene has coordinates past the limit of 1e8");
}

/* The slack must span many steps of a double, or no check could honour it. */
static bool check_precision(const scene *scene, error *err) {
    box2 box = scene->extent;
    double farthest = greater(greater(-box.min.x, box.max.x), greater(-box.min.y, box.max.y));
    if (scene->diagonal >= greater(1e-6, 1e-7 * farthest))
        return true;
    return fail(err, ERROR_INVALID,
                "the boundary is only %g across: it must span at least 1e-6, and 1e-7 of its distance from "
                "the origin",
                scene->diagonal);
}

static bool note_state(scene *scene, uint32_t owner, polygon_state state, arena *arena, error *err) {
    if (!polygon_check_state(state, err))
        return false;
    return state == POLYGON_SOUND || array_push(arena, &scene->repaired, owner) ||
           fail_spent(arena->budget, err);
}

static bool add_edges(scene *scene, arena *arena, error *err) {
    polygon_state state;
    if (!array_reserve(arena, &scene->region.edges, scene->vertices) ||
        !boundary_add_to(&scene->region, scene->layout.boundary, &state, arena))
        return fail_spent(arena->budget, err);
    if (!note_state(scene, OWNER_BOUNDARY, state, arena, err) || !check_precision(scene, err))
        return fail_within(err, "/boundary");
    for (uint32_t i = 0; i < scene->layout.obstacles.count; i++) {
        if (!obstacle_add_to(&scene->region, &scene->layout.obstacles.items[i], i, &state, arena))
            return fail_spent(arena->budget, err);
        if (!note_state(scene, i, state, arena, err))
            return fail_within(err, "/obstacles/%u/polygon", i);
    }
    return region_index(&scene->region, scene->extent, arena) || fail_spent(arena->budget, err);
}

static int compare_places(const void *a, const void *b) {
    return strcmp(((const place *)a)->name, ((const place *)b)->name);
}

bool scene_make(scene *result, layout layout, arena *arena, error *err) {
    *result = (scene){.layout = layout};
    if (layout.places.count > 0)
        qsort(layout.places.items, layout.places.count, sizeof(place), compare_places);
    return measure(result, err) && add_edges(result, arena, err);
}

const place *scene_place(const scene *scene, const char *name) {
    if (scene->layout.places.count == 0)
        return NULL;
    return bsearch(&(place){.name = name}, scene->layout.places.items, scene->layout.places.count,
                   sizeof(place), compare_places);
}
