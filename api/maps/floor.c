#include "api/maps/floor.h"

#include "geometry/stitch.h"

enum { MOST_SHELLS = 1000 };

bool layout_add_polygon(reader *reader, layout *layout, const chain *rings, size_t count, const char *id) {
    obstacle polygon = {OBSTACLE_POLYGON, id, arena_copy(reader->arena, rings, count, sizeof *rings), count};
    return (polygon.lines && array_push(reader->arena, &layout->obstacles, polygon)) || fail_memory(reader);
}

bool layout_add_place(reader *reader, layout *layout, json_t *names, const char *name, spot spot) {
    if (json_object_get(names, name))
        return true;
    place added = {arena_string(reader->arena, name, strlen(name)), spot};
    return (added.name && json_object_set_new(names, name, json_true()) == 0 &&
            array_push(reader->arena, &layout->places, added)) ||
           fail_memory(reader);
}

/* Judged by a point just inside its first side, since the two may touch. */
static bool lies_within(chain inner, box2 inner_box, chain outer, box2 outer_box) {
    if (!box_holds(outer_box, inner_box.min) || !box_holds(outer_box, inner_box.max) ||
        fabs(ring_area(inner)) >= fabs(ring_area(outer)))
        return false;
    vec2 a = inner.points[0], b = inner.points[1];
    for (size_t i = 2; i < inner.count && vec_equal(a, b); i++)
        b = inner.points[i];
    vec2 inside =
        vec_step(vec_lerp(a, b, 0.5), vec_right(vec_sub(b, a)), ring_area(inner) > 0 ? -1e-6 : 1e-6);
    int winding = 0;
    for (size_t i = 0; i < outer.count; i++)
        winding += edge_winding(outer.points[i], outer.points[ring_next(i, outer.count)], inside);
    return winding != 0;
}

/* Blocks the ring, but for the shells that lie in it. */
static bool add_void(reader *reader, chain ring, const chain_array *shells, const box2 *boxes,
                     layout *layout) {
    chain rings[1 + MOST_SHELLS];
    size_t count = 0;
    box2 box = chain_box(rings[count++] = ring);
    for (size_t i = 0; i < shells->count; i++)
        if (lies_within(shells->items[i], boxes[i], ring, box))
            rings[count++] = shells->items[i];
    return layout_add_polygon(reader, layout, rings, count, NULL);
}

/* Unites the shells by cutting them all from a box. What is left is the box, the pieces of free space,
 * which run clockwise, and the courtyards that those enclose. */
static bool unite_shells(reader *reader, const chain_array *shells, box2 all, chain_array *pieces,
                         chain_array *voids, layout *layout) {
    all = box_grown(all, vec_length(box_size(all)) / 100);
    const vec2 corners[] = {all.min, {all.max.x, all.min.y}, all.max, {all.min.x, all.max.y}};
    chain frame = {arena_copy(reader->arena, corners, 4, sizeof *corners), 4};
    chain *rings = arena_new(reader->arena, chain, shells->count + 1);
    if (!frame.points || !rings || !array_push(reader->arena, pieces, frame))
        return fail_memory(reader);
    rings[0] = frame;

    sound_polygon rest;
    if (!rings_stitch(shells, 1e-7 * vec_length(box_size(all)), rings + 1, reader->arena) ||
        !polygon_mend(rings, shells->count + 1, &rest, reader->arena))
        return fail_memory(reader);
    for (const chain *ring = rest.rings.items; ring < rest.rings.items + rest.rings.count; ring++) {
        bool is_frame = box_size(chain_box(*ring)).x > 0.999 * box_size(all).x;
        if (!is_frame && !array_push(reader->arena, ring_area(*ring) < 0 ? pieces : voids, *ring))
            return fail_memory(reader);
    }
    layout->boundary = pieces->items[pieces->count == 2];
    return pieces->count == 2 || layout_add_polygon(reader, layout, pieces->items, pieces->count, "boundary");
}

bool floor_to_layout(reader *reader, const floor_plan *plan, layout *layout) {
    const chain_array *shells = &plan->shells;
    if (shells->count == 0)
        return fail(reader->err, ERROR_INVALID,
                    "the map has no free space: it needs a floor, or a polygon to be inside");
    if (shells->count > MOST_SHELLS)
        return fail(reader->err, ERROR_TOO_LARGE, "the free space has %zu pieces, and the limit is %d",
                    shells->count, MOST_SHELLS);
    box2 boxes[MOST_SHELLS], all = BOX_EMPTY;
    for (size_t i = 0; i < shells->count; i++)
        all = box_union(all, boxes[i] = chain_box(shells->items[i]));
    chain_array pieces = {0}, voids = plan->holes;
    array_unshare(&voids);
    layout->boundary = shells->items[0];
    if (shells->count > 1 && !unite_shells(reader, shells, all, &pieces, &voids, layout))
        return false;
    for (size_t i = 0; i < voids.count; i++)
        if (!add_void(reader, voids.items[i], shells, boxes, layout))
            return false;
    return true;
}
