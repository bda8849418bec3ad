#include "geometry/stitch.h"

#include "base/sort.h"
#include "geometry/box_tree.h"

typedef struct {
    ARRAY(vec2) corners; /* of all the rings, one after another */
    box_tree tree;
    double reach;
    ARRAY(keyed) near;
    arena *scratch;
} stitching;

static bool index_corners(stitching *stitching, const chain_array *rings) {
    ARRAY(box2) boxes = {0};
    box2 all = BOX_EMPTY;
    for (const chain *ring = rings->items; ring < rings->items + rings->count; ring++) {
        all = box_union(all, chain_box(*ring));
        for (size_t i = 0; i < ring->count; i++)
            if (!array_push(stitching->scratch, &stitching->corners, ring->points[i]) ||
                !array_push(stitching->scratch, &boxes, box_of(ring->points[i], ring->points[i])))
                return false;
    }
    return box_tree_build(&stitching->tree, boxes.items, boxes.count, all, stitching->scratch);
}

/* Appends the side's start and what it passes. The ring's own corners are those from `own` on. */
static bool stitch_side(stitching *stitching, vec2 a, vec2 b, size_t own, size_t own_count, vec2_array *ring,
                        arena *memory) {
    double reach = stitching->reach;
    stitching->near.count = 0;
    box_search search;
    box_search_start(&search, &stitching->tree, a, b, (vec2){reach, reach});
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;) {
        vec2 corner = stitching->corners.items[i];
        double share = segment_share(a, b, corner);
        if (i - own >= own_count && share > 0 && share < 1 && segment_gap2(a, b, corner) < reach * reach &&
            !array_push(stitching->scratch, &stitching->near, (keyed){sort_key_of(share), i}))
            return false;
    }
    bool done = sort_keyed(stitching->near.items, stitching->near.count, stitching->scratch) &&
                array_push(memory, ring, a);
    for (size_t i = 0; done && i < stitching->near.count; i++)
        done = array_push(memory, ring, stitching->corners.items[stitching->near.items[i].item]);
    return done && budget_ok(memory->budget);
}

bool rings_stitch(const chain_array *rings, double reach, chain *stitched, arena *memory) {
    arena scratch = arena_make(memory->budget);
    stitching stitching = {.reach = reach, .scratch = &scratch};
    bool done = index_corners(&stitching, rings);
    for (size_t i = 0, own = 0; done && i < rings->count; own += rings->items[i++].count) {
        chain ring = rings->items[i];
        vec2_array corners = {0};
        for (size_t j = 0; done && j < ring.count; j++)
            done = stitch_side(&stitching, ring.points[j], ring.points[ring_next(j, ring.count)], own,
                               ring.count, &corners, memory);
        stitched[i] = (chain){corners.items, corners.count};
    }
    arena_free(&scratch);
    return done;
}
