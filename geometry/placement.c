#include "geometry/placement.h"

bool placement_make(placement *result, const body *body, double heading, box2 extent, double arc_tolerance,
                    arena *arena) {
    *result = (placement){.arc_tolerance = arc_tolerance};
    if (!body_cover(body, arc_tolerance, &result->cover, arena))
        return false;
    vec2 turn = vec_heading(body_is_round(body) ? 0 : heading);
    box2 box = BOX_EMPTY;
    for (size_t i = 0; i < result->cover.count; i++) {
        chain part = result->cover.items[i];
        for (size_t j = 0; j < part.count; j++) {
            part.points[j] = vec_turn(part.points[j], turn);
            box = box_with(box, part.points[j]);
            result->reach = greater(result->reach, vec_length(part.points[j]));
        }
    }
    result->fits = box_size(box).x <= box_size(extent).x && box_size(box).y <= box_size(extent).y;
    result->frame =
        frame_around((box2){vec_sub(extent.min, box_center(box)), vec_sub(extent.max, box_center(box))});
    return true;
}

bool placement_mesh(const placement *placement, const terrain *terrain, box2 window, mesh *result,
                    arena *memory) {
    if (!placement->fits)
        return mesh_build(result, &(outline){0}, memory);
    arena scratch = arena_make(memory->budget);
    grid_obstacles obstacles;
    bool meshed = grid_obstacles_make(&obstacles, terrain, placement->frame, window, placement->reach,
                                      placement->arc_tolerance, &scratch) &&
                  free_space_mesh(&obstacles, placement->cover.items, placement->cover.count, result, memory);
    arena_free(&scratch);
    return meshed;
}

/* Meshes ever larger windows, so that the cost follows the distance and not the size of the scene. */
bool placement_nearest(const placement *placement, const terrain *terrain, vec2 from, double radius,
                       vec2 *nearest, arena *scratch) {
    vec2 center = frame_to_grid(&placement->frame, from);
    double farthest = lesser(radius * placement->frame.scale, vec_length(center) + 2.0 * GRID_HALF);
    double first = greater(placement->reach * placement->frame.scale / 4, GRID_HALF / 1024.0);
    bool found = false;
    for (int doublings = 0, last = !placement->fits; !found && !last; doublings += 2) {
        double reach = lesser(ldexp(first, doublings), farthest);
        box2 window = box_common(box_grown((box2){center, center}, reach + 64), GRID_WINDOW);
        last = reach == farthest;
        if (box_size(window).x <= 0 || box_size(window).y <= 0)
            continue;
        arena_mark mark = arena_here(scratch);
        mesh free_space;
        site site;
        last |= !placement_mesh(placement, terrain, window, &free_space, scratch);
        found = !budget_stopped(scratch->budget) && mesh_nearest_site(&free_space, center, reach, &site);
        if (found)
            *nearest = frame_to_metres(&placement->frame, point_vec(site.at));
        arena_rewind(scratch, mark);
    }
    return found;
}
