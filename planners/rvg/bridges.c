/* A long robot rounds the bend of a corridor through small patches of free space, one a layer, that have no
 * corners to turn at. A bridge is a node in the overlap of two such patches. */
#include "base/sort.h"
#include "planners/rvg/build.h"

typedef struct {
    point at;
    double room; /* about how far it is from the nearest wall */
} candidate;

typedef struct {
    ARRAY(candidate) candidates;
    ARRAY(keyed) pairs; /* each candidate's components, in the lower layer and in the upper */
    arena *arena;
} overlaps;

static uint32_t component_at(const mesh *mesh, point at) {
    return mesh_component(mesh, mesh_locate(mesh, at));
}

static bool consider(overlaps *overlaps, uint64_t pair, candidate found) {
    return array_push(overlaps->arena, &overlaps->pairs,
                      (keyed){pair, (uint32_t)overlaps->candidates.count}) &&
           array_push(overlaps->arena, &overlaps->candidates, found);
}

/* Tries the middle of each free triangle of one mesh and, where that fails, places near its corners. */
static bool sample(overlaps *overlaps, const mesh *own, const mesh *other, bool own_is_lower) {
    const triangulation *triangles = &own->triangles;
    for (uint32_t triangle = 0; triangle < triangles->triangle_count; triangle++) {
        uint64_t here = mesh_component(own, triangle), there = NO_INDEX;
        if (here == NO_INDEX)
            continue;
        candidate found;
        vec2 center = triangle_incenter(triangles, triangle, &found.room);
        found.at = point_near(center);
        there = component_at(other, found.at);
        for (uint32_t side = 0; side < 3 && there == NO_INDEX; side++) {
            found.at =
                point_near(vec_lerp(point_vec(side_start(triangles, 4 * triangle + side)), center, 0.125));
            found.room /= side == 0 ? 8 : 1;
            there = component_at(other, found.at);
        }
        if (there != NO_INDEX && found.room > 4 &&
            !consider(overlaps, own_is_lower ? here << 32 | there : there << 32 | here, found))
            return false;
    }
    return budget_ok(overlaps->arena->budget);
}

bool find_bridges(probe *probe, uint32_t layer, harvest *found) {
    const rvg_map *map = probe->map;
    const mesh *lower = &map->layers[layer].mesh,
               *upper = &map->layers[ring_next(layer, disc_layer(map))].mesh;
    overlaps overlaps = {.arena = probe->arena};
    if (!sample(&overlaps, lower, upper, true) || !sample(&overlaps, upper, lower, false) ||
        !sort_keyed(overlaps.pairs.items, overlaps.pairs.count, probe->arena))
        return false;
    double heading = dial_radians(map->dial, swing_of_layer(layer).low + SLICE_TICKS / 2);
    for (size_t i = 0; i < overlaps.pairs.count;) {
        candidate best = {0};
        for (uint64_t pair = overlaps.pairs.items[i].key;
             i < overlaps.pairs.count && overlaps.pairs.items[i].key == pair; i++) {
            candidate next = overlaps.candidates.items[overlaps.pairs.items[i].item];
            best = next.room > best.room ? next : best;
        }
        rvg_node node = {best.at, probe_swing(probe, (pose){metres_of(map, best.at), heading}, 0),
                         .layer = (uint16_t)layer, .kind = NODE_BRIDGE};
        if (!budget_ok(probe->arena->budget) || !array_push(probe->arena, &found->nodes, node))
            return false;
    }
    return true;
}
