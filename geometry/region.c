#include "geometry/region.h"

#include "base/sort.h"

bool region_add_ring(region *region, chain ring, uint32_t owner, arena *arena) {
    if (!array_reserve(arena, &region->edges, ring.count))
        return false;
    size_t first = region->edges.count;
    for (size_t i = 0; i < ring.count; i++) {
        size_t next = ring_next(i, ring.count);
        region->edges.items[region->edges.count++] =
            (region_edge){ring.points[i], ring.points[next], 0, owner, (uint32_t)(first + next)};
    }
    region->walled |= owner == OWNER_BOUNDARY;
    return true;
}

bool region_add_capsule(region *region, vec2 a, vec2 b, double radius, uint32_t owner, arena *arena) {
    return array_push(arena, &region->edges, (region_edge){a, b, radius, owner, NO_INDEX});
}

bool region_index(region *region, box2 focus, arena *memory) {
    arena scratch = arena_make(memory->budget);
    box2 *boxes = arena_new(&scratch, box2, region->edges.count);
    region->bounds = focus;
    for (size_t i = 0; boxes && i < region->edges.count; i++) {
        const region_edge *edge = &region->edges.items[i];
        boxes[i] = box_grown(box_of(edge->a, edge->b), edge->radius);
        region->bounds = box_union(region->bounds, boxes[i]);
    }
    bool indexed = boxes && box_tree_build(&region->tree, boxes, region->edges.count, focus, memory);
    arena_free(&scratch);
    return indexed;
}

/* Starts a ray to the nearer side, and returns its direction along x. */
static double start_ray(box_search *search, const region *region, vec2 p) {
    bool rightwards = p.x > region->tree.origin.x;
    double end = rightwards ? greater(region->bounds.max.x, p.x) : lesser(region->bounds.min.x, p.x);
    box_search_start(search, &region->tree, p, (vec2){end, p.y}, (vec2){0, 0});
    return rightwards ? 1 : -1;
}

/* A half turn of the plane makes a ray towards -x into one towards +x, and keeps winding numbers. */
static int ray_winding(const region_edge *edge, vec2 p, double direction) {
    if (edge->radius > 0)
        return 0;
    return edge_winding(vec_scale(edge->a, direction), vec_scale(edge->b, direction),
                        vec_scale(p, direction));
}

bool region_encloses(const region *region, vec2 p) {
    box_search search;
    double direction = start_ray(&search, region, p);
    int winding = region->walled;
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;)
        winding += ray_winding(&region->edges.items[i], p, direction);
    return winding > 0;
}

uint32_t region_enclosing_owner(const region *region, vec2 p, arena *scratch) {
    box_search search;
    double direction = start_ray(&search, region, p);
    ARRAY(keyed) crossed = {0};
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;) {
        const region_edge *edge = &region->edges.items[i];
        if (ray_winding(edge, p, direction) != 0 && !array_push(scratch, &crossed, (keyed){edge->owner, i}))
            return OWNER_UNDECIDED;
    }
    if (!sort_keyed(crossed.items, crossed.count, scratch))
        return OWNER_UNDECIDED;
    /* The first owner that is crossed an odd number of times. */
    for (size_t i = 0; i < crossed.count; i += 2)
        if (i + 1 == crossed.count || crossed.items[i].key != crossed.items[i + 1].key)
            return (uint32_t)crossed.items[i].key;
    return OWNER_BOUNDARY;
}
