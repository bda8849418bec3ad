#include "geometry/smooth.h"

#include "geometry/box_tree.h"

enum { LONGEST_RUN = 256 };

typedef struct {
    chain ring;
    box_tree edges;
    double tolerance;
} smoothing;

static vec2 corner_at(const smoothing *smoothing, size_t i) {
    return smoothing->ring.points[i < smoothing->ring.count ? i : i - smoothing->ring.count];
}

/* How far the farthest corner between two is from their chord, and whether all are on its inner side. */
static double depth_of_run(const smoothing *smoothing, size_t first, size_t last, bool *inwards) {
    vec2 a = corner_at(smoothing, first), b = corner_at(smoothing, last);
    double deepest = 0;
    *inwards = true;
    for (size_t i = first + 1; i < last; i++) {
        deepest = greater(deepest, segment_gap2(a, b, corner_at(smoothing, i)));
        *inwards &= vec_side(a, b, corner_at(smoothing, i)) >= 0;
    }
    return sqrt(deepest);
}

/* Whether the chord keeps off the rest of the ring. Chords that do cannot cross each other either. */
static bool chord_is_clear(const smoothing *smoothing, size_t first, size_t last) {
    vec2 a = corner_at(smoothing, first), b = corner_at(smoothing, last);
    vec2 from = vec_lerp(a, b, 1e-4), to = vec_lerp(b, a, 1e-4);
    box_search search;
    box_search_start(&search, &smoothing->edges, a, b, (vec2){0, 0});
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;)
        if ((i < first || i >= last) &&
            segments_within(from, to, corner_at(smoothing, i), corner_at(smoothing, i + 1), 1e-9))
            return false;
    return true;
}

/* Less than half the ring goes at once, so that three corners or more are left. */
static size_t farthest_chord_end(const smoothing *smoothing, size_t first) {
    size_t count = smoothing->ring.count, best = first + 1;
    for (size_t last = first + 2; last <= count && last - first <= LONGEST_RUN && 2 * (last - first) < count;
         last++) {
        bool inwards;
        double depth = depth_of_run(smoothing, first, last, &inwards);
        if (depth > 2 * smoothing->tolerance)
            break;
        if (inwards && depth <= smoothing->tolerance && chord_is_clear(smoothing, first, last))
            best = last;
    }
    return best;
}

static bool smooth_ring(chain *ring, double tolerance, arena *scratch) {
    smoothing smoothing = {{arena_copy(scratch, ring->points, ring->count, sizeof(vec2)), ring->count},
                           .tolerance = tolerance};
    box2 *boxes = arena_new(scratch, box2, ring->count);
    if (!smoothing.ring.points || !boxes)
        return false;
    for (size_t i = 0; i < ring->count; i++)
        boxes[i] = box_of(corner_at(&smoothing, i), corner_at(&smoothing, i + 1));
    if (!box_tree_build(&smoothing.edges, boxes, ring->count, chain_box(*ring), scratch))
        return false;
    ring->count = 0;
    for (size_t i = 0; i < smoothing.ring.count && budget_ok_every(scratch->budget, 64, ring->count);
         i = farthest_chord_end(&smoothing, i))
        ring->points[ring->count++] = corner_at(&smoothing, i);
    return !budget_stopped(scratch->budget);
}

bool polygon_smooth(chain_array *rings, double tolerance, arena *scratch) {
    size_t kept = 0;
    for (size_t i = 0; i < rings->count; i++) {
        vec2 size = box_size(chain_box(rings->items[i]));
        if (i > 0 && lesser(size.x, size.y) <= 2 * tolerance)
            continue;
        arena_mark mark = arena_here(scratch);
        if (!smooth_ring(&rings->items[i], tolerance, scratch))
            return false;
        arena_rewind(scratch, mark);
        rings->items[kept++] = rings->items[i];
    }
    rings->count = kept;
    return true;
}
