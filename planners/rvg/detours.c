/* The corners that an obstacle of the overlay would have in the layers. The disc's are always added; a
 * slice's only where there is no room for the disc. */
#include "geometry/brush.h"
#include "geometry/sweep/sweep.h"
#include "planners/rvg/annex.h"
#include "planners/rvg/build.h"

/* At a high resolution only some layers take part. */
enum { MOST_DETOUR_LAYERS = 36 };

/* Round obstacles grow by this share of their radius. */
#define ARC_TOLERANCE 0.02

/* Grid units between a corner and the obstacle. */
#define GAP 8

/* A convex corner of the obstacle, in metres, and the unit directions in which its ring arrives and leaves.
 */
typedef struct {
    vec2 at, in, out;
    bool roomy; /* whether the disc can go right round it */
} bend;

typedef ARRAY(bend) bend_array;

static bool add_bend(bend_array *bends, vec2 before, vec2 at, vec2 after, arena *arena) {
    bend found = {at, vec_unit(vec_sub(at, before)), vec_unit(vec_sub(after, at)), true};
    return vec_cross(found.in, found.out) <= 0 || array_push(arena, bends, found);
}

static bool add_capsule(bend_array *bends, const region_edge *capsule, arena *arena) {
    chain disc = convex_disc(capsule->radius, ARC_TOLERANCE, arena);
    chain line = {(vec2[]){capsule->a, capsule->b}, vec_equal(capsule->a, capsule->b) ? 1 : 2};
    chain ring = disc.points ? convex_sum(disc, line, arena) : disc;
    for (size_t i = 0; ring.points && i < ring.count; i++)
        if (!add_bend(bends, ring.points[ring_previous(i, ring.count)], ring.points[i],
                      ring.points[ring_next(i, ring.count)], arena))
            return false;
    return ring.points != NULL;
}

static bool find_bends(const region *overlay, uint32_t owner, bend_array *bends, arena *arena) {
    for (size_t i = 0; i < overlay->edges.count; i++) {
        const region_edge *edge = &overlay->edges.items[i];
        if (edge->owner == owner && !(edge->radius > 0 ? add_capsule(bends, edge, arena)
                                                       : add_bend(bends, edge->a, edge->b,
                                                                  overlay->edges.items[edge->next].b, arena)))
            return false;
    }
    return true;
}

static bool add_corner(annex *annex, uint32_t layer, bend *bend, vec2 offset, vec2 in, vec2 out) {
    probe *probe = &annex->probe;
    const rvg_map *map = probe->map;
    vec2 units = vec_add(frame_to_grid(&map->frame, bend->at), offset);
    point at = point_near(vec_step(units, vec_unit(vec_right(vec_add(in, out))), GAP));
    pose there = {metres_of(map, at), dial_angle(map->dial, SLICE_TICKS) * layer};
    bool is_disc = layer == disc_layer(map);
    bool is_free = layer_holds(&map->layers[layer], at) &&
                   (is_disc ? !probe_nears_overlay(probe, there.at, there.at)
                            : probe_overlay_step(probe, there, there) == OWNER_NONE);
    bend->roomy &= is_free;
    if (!is_free)
        return true;
    /* Free space is on the right of the obstacle's ring, and on the left of a layer's walls. */
    return annex_add(annex, (annex_node){probe_corner(probe, layer, at, out, vec_scale(in, -1)), there});
}

/* Round a bend, the outline of the grown obstacle follows the brush from one supporting corner to the next.
 */
static bool add_corners(annex *annex, uint32_t layer, const brush *brush, bend *bend) {
    size_t corner = brush_support(brush, bend->in, 0), last = brush_support(brush, bend->out, corner);
    for (vec2 in = bend->in;; corner = ring_next(corner, brush->corners.count)) {
        vec2 out = corner == last ? bend->out : brush->directions[corner];
        if (vec_cross(in, out) > 1e-9 &&
            !add_corner(annex, layer, bend, brush->corners.points[corner], in, out))
            return false;
        if (corner == last)
            return true;
        in = out;
    }
}

static bool add_layer(annex *annex, uint32_t layer, bend_array *bends) {
    const probe *probe = &annex->probe;
    chain_array parts;
    if (!layer_shape(probe->map, probe->body, layer, &parts, probe->arena))
        return false;
    for (size_t part = 0; part < parts.count; part++) {
        brush brush;
        if (!brush_make(&brush, parts.items[part], probe->map->frame.scale, probe->arena))
            return false;
        for (size_t i = 0; i < bends->count; i++)
            if (!budget_ok_every(probe->arena->budget, 64, i) ||
                !add_corners(annex, layer, &brush, &bends->items[i]))
                return false;
    }
    return budget_ok(probe->arena->budget);
}

bool annex_add_obstacle(annex *annex, uint32_t owner) {
    uint32_t layers = disc_layer(annex->probe.map);
    bend_array bends = {0};
    if (!find_bends(annex->probe.terrain.layers[1], owner, &bends, annex->probe.arena) ||
        !add_layer(annex, layers, &bends))
        return false;
    size_t tight = 0;
    for (size_t i = 0; i < bends.count; i++)
        if (!bends.items[i].roomy)
            bends.items[tight++] = bends.items[i];
    bends.count = tight;
    for (uint32_t layer = 0; tight > 0 && layer < layers; layer += (layers - 1) / MOST_DETOUR_LAYERS + 1)
        if (!add_layer(annex, layer, &bends))
            return false;
    return true;
}
