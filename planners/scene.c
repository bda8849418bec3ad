#include "planners/scene.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

static box3 flat_box(box2 box) {
    return (box3){{box.min.x, box.min.y, 0}, {box.max.x, box.max.y, 0}};
}

static double farthest_coordinate(box3 box) {
    return greater(greater(greater(-box.min.x, box.max.x), greater(-box.min.y, box.max.y)),
                   greater(-box.min.z, box.max.z));
}

static void measure_bounds(scene *scene) {
    const layout *layout = &scene->layout;
    scene->dimension = layout->boundary.count > 0 ? 2 : 3;
    box3 box = scene->bounds = scene->dimension == 2 ? flat_box(chain_box(layout->boundary)) : layout->bounds;
    scene->extent = (box2){{box.min.x, box.min.y}, {box.max.x, box.max.y}};
    scene->diagonal = vec3_length(box3_size(box));
    scene->vertices = layout->boundary.count;
    scene->geometry = scene->dimension == 2
                          ? hash_doubles(0, layout->boundary.points, layout->boundary.count * sizeof(vec2))
                          : hash_doubles(3, &box, sizeof box);
}

static bool measure(scene *scene, error *err) {
    const layout *layout = &scene->layout;
    measure_bounds(scene);
    box3 all = scene->bounds;
    size_t triangles = 0;
    for (size_t i = 0; i < layout->obstacles.count; i++) {
        const obstacle *obstacle = &layout->obstacles.items[i];
        if (!obstacle_check_dimension(obstacle, scene->dimension, err))
            return fail_within(err, "/obstacles/%zu", i);
        scene->vertices += obstacle_vertices(obstacle);
        scene->geometry = obstacle_hash(scene->geometry, obstacle);
        triangles += obstacle->solid ? obstacle->solid->facet_count : 0;
        for (size_t line = 0; line < obstacle->line_count; line++)
            all = box3_union(all, flat_box(chain_box(obstacle->lines[line])));
    }
    for (const place *place = layout->places.items;
         place && place < layout->places.items + layout->places.count; place++)
        all = box3_union(all, flat_box((box2){place->spot.pose.at, place->spot.pose.at}));
    if (scene->vertices > MOST_SCENE_VERTICES)
        return fail(err, ERROR_TOO_LARGE, "the scene has %zu vertices, and the limit is 2 million",
                    scene->vertices);
    if (triangles > MOST_SCENE_TRIANGLES)
        return fail(err, ERROR_TOO_LARGE, "the scene has %zu triangles, and the limit is 4 million",
                    triangles);
    return farthest_coordinate(all) <= FARTHEST_COORDINATE ||
           fail(err, ERROR_INVALID, "the scene has coordinates past the limit of 1e8");
}

/* The slack must span many steps of a double, or no check could honour it. */
static bool check_precision(const scene *scene, error *err) {
    if (scene->diagonal >= greater(1e-6, 1e-7 * farthest_coordinate(scene->bounds)))
        return true;
    return fail(err, ERROR_INVALID,
                "the scene is only %g across: it must span at least 1e-6, and 1e-7 of its distance from "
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

static bool add_solids(scene *scene, arena *arena, error *err) {
    vec3 size = box3_size(scene->bounds);
    if (size.x < 0 || size.y < 0 || size.z < 0)
        return fail(err, ERROR_INVALID, "max must not be below min on any axis") ||
               fail_within(err, "/bounds");
    if (!check_precision(scene, err))
        return fail_within(err, "/bounds");
    for (uint32_t i = 0; i < scene->layout.obstacles.count; i++)
        if (!pieces_add(&scene->solids.set, scene->layout.obstacles.items[i].solid, i, false, arena))
            return fail_spent(arena->budget, err);
    return solid_tree_index(&scene->solids, box3_center(scene->bounds), arena) ||
           fail_spent(arena->budget, err);
}

static int compare_places(const void *a, const void *b) {
    return strcmp(((const place *)a)->name, ((const place *)b)->name);
}

bool scene_make(scene *result, layout layout, arena *arena, error *err) {
    *result = (scene){.layout = layout};
    if (layout.places.count > 0)
        qsort(layout.places.items, layout.places.count, sizeof(place), compare_places);
    return measure(result, err) && (result->dimension == 2 ? add_edges : add_solids)(result, arena, err);
}

const place *scene_place(const scene *scene, const char *name) {
    if (scene->layout.places.count == 0)
        return NULL;
    return bsearch(&(place){.name = name}, scene->layout.places.items, scene->layout.places.count,
                   sizeof(place), compare_places);
}
