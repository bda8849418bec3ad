#include "planners/clearance/landings.h"

/* Whether a path can fall to the vertex along one ridge, and leave by another that is not steep. */
static bool is_landing(const crossing *crossing, const bounds *bounds, uint32_t vertex) {
    const voronoi *diagram = crossing->diagram;
    disc own = diagram->vertices[vertex];
    size_t rising = 0, gentle = 0;
    for (uint32_t i = diagram->first_leaving[vertex]; i < diagram->first_leaving[vertex + 1]; i++) {
        uint32_t next = voronoi_end_vertex(diagram, diagram->leaving[i]);
        disc other = diagram->vertices[next];
        rising += other.radius > own.radius;
        gentle += (bounds->to_goal[next] < INFINITY || other.radius > own.radius) &&
                  own.radius - other.radius < STEEP * vec_distance(own.center, other.center);
    }
    return rising > 0 && gentle > 1;
}

bool landings_find(landings *found, const crossing *crossing, const bounds *bounds) {
    const voronoi *diagram = crossing->diagram;
    *found = (landings){0};
    if (!array_push(crossing->arena, &found->places, crossing->berths[1].room))
        return false;
    for (uint32_t vertex = 0; vertex < diagram->vertex_count; vertex++)
        if (bounds->floors[vertex] < INFINITY &&
            diagram->vertices[vertex].radius - crossing->inset >= 0.99 * exp(bounds->floors[vertex]) &&
            is_landing(crossing, bounds, vertex) &&
            !array_push(crossing->arena, &found->places, diagram->vertices[vertex]))
            return false;
    box2 *boxes = arena_new(crossing->arena, box2, found->places.count);
    for (size_t i = 0; boxes && i < found->places.count; i++)
        boxes[i] = box_of(found->places.items[i].center, found->places.items[i].center);
    return boxes && box_tree_build(&found->tree, boxes, found->places.count, GRID_WINDOW, crossing->arena);
}

bool landings_below(const landings *landings, disc from) {
    box_search search;
    box_search_start(&search, &landings->tree, from.center, from.center,
                     (vec2){from.radius / STEEP, from.radius / STEEP});
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;) {
        disc place = landings->places.items[i];
        if (STEEP * vec_distance(from.center, place.center) <= from.radius - place.radius)
            return true;
    }
    return false;
}
