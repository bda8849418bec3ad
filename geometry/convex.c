#include "geometry/convex.h"

#include "geometry/grid.h"

#include <stdlib.h>

static int compare_points(const void *first, const void *second) {
    const vec2 *a = first, *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

/* Whether the way from a through b to c turns left by more than rounding could make up. */
static bool turns_left(vec2 a, vec2 b, vec2 c) {
    vec2 in = vec_sub(b, a), out = vec_sub(c, b);
    return vec_cross(in, out) > 1e-13 * greater(vec_dot(in, out), 0);
}

static void extend_hull(chain *hull, size_t fixed, vec2 p) {
    while (hull->count > fixed &&
           !turns_left(hull->points[hull->count - 2], hull->points[hull->count - 1], p))
        hull->count--;
    hull->points[hull->count++] = p;
}

chain convex_hull(const vec2 *points, size_t count, arena *arena) {
    vec2 *sorted = arena_copy(arena, points, count, sizeof *points);
    chain hull = {sorted ? arena_new(arena, vec2, 2 * count) : NULL, 0};
    if (!hull.points)
        return hull;
    qsort(sorted, count, sizeof *sorted, compare_points);
    for (size_t i = 0; i < count; i++)
        extend_hull(&hull, 1, sorted[i]);
    for (size_t lower = hull.count, i = count - 1; i-- > 0;)
        extend_hull(&hull, lower, sorted[i]);
    hull.count = vec_equal(sorted[0], sorted[count - 1]) ? 1 : hull.count - 1;
    return hull;
}

chain convex_disc(double radius, double tolerance, arena *arena) {
    if (radius == 0)
        return (chain){arena_zeroed(arena, vec2, 1), 1};
    size_t quarter = (size_t)ceil(M_PI / 4 / acos(1 / (1 + tolerance)));
    chain disc = {arena_new(arena, vec2, 4 * quarter), 4 * quarter};
    double half_step = M_PI / 4 / (double)quarter, outer = radius / cos(half_step);
    for (size_t i = 0; disc.points && i < disc.count; i++)
        disc.points[i] = i < quarter ? vec_scale(vec_heading((double)(2 * i + 1) * half_step), outer)
                                     : vec_scale(vec_right(disc.points[i - quarter]), -1);
    return disc;
}

static size_t leftmost(chain ring) {
    size_t best = 0;
    for (size_t i = 1; i < ring.count; i++)
        best = compare_points(&ring.points[i], &ring.points[best]) < 0 ? i : best;
    return best;
}

/* For an index of up to twice the count. */
static vec2 corner_round(chain ring, size_t i) {
    return ring.points[i < ring.count ? i : i - ring.count];
}

static vec2 side_after(chain ring, size_t i) {
    return vec_sub(corner_round(ring, i + 1), corner_round(ring, i));
}

chain convex_sum(chain a, chain b, arena *arena) {
    vec2 *corners = arena_new(arena, vec2, a.count + b.count);
    if (!corners)
        return (chain){0};
    /* The sum's sides are those of both, merged in the order of their directions. */
    size_t i = leftmost(a), j = leftmost(b), a_end = i + a.count, b_end = j + b.count;
    i += a.count == 1;
    j += b.count == 1;
    size_t count = 0;
    do {
        corners[count++] = vec_add(corner_round(a, i), corner_round(b, j));
        double turn = j >= b_end ? 1 : i >= a_end ? -1 : vec_cross(side_after(a, i), side_after(b, j));
        i += turn >= 0;
        j += turn <= 0;
    } while (i < a_end || j < b_end);
    return convex_hull(corners, count, arena);
}

/* A directed side of a piece. The two directions of a diagonal are neighbours in the array. */
typedef struct {
    uint32_t from, next, previous;
    bool gone;
} piece_side;

typedef struct {
    point *corners;
    piece_side *links;
    uint32_t count;
} cutting;

static point link_start(const cutting *cutting, uint32_t side) {
    return cutting->corners[cutting->links[side].from];
}

static void join(cutting *cutting, uint32_t first, uint32_t second) {
    cutting->links[first].next = second;
    cutting->links[second].previous = first;
}

/* How the way turns from the side `in` to the side `out`, which starts where `in` ends. */
static int64_t turn_between(const cutting *cutting, uint32_t in, uint32_t out) {
    return orient(link_start(cutting, in), link_start(cutting, out),
                  link_start(cutting, cutting->links[out].next));
}

static bool is_ear(const cutting *cutting, uint32_t in) {
    uint32_t out = cutting->links[in].next, beyond = cutting->links[out].next;
    point a = link_start(cutting, in), b = link_start(cutting, out), c = link_start(cutting, beyond);
    if (orient(a, b, c) <= 0)
        return false;
    for (uint32_t other = cutting->links[beyond].next; other != in; other = cutting->links[other].next) {
        point p = link_start(cutting, other);
        if (orient(a, b, p) >= 0 && orient(b, c, p) >= 0 && orient(c, a, p) >= 0)
            return false;
    }
    return true;
}

/* Cuts off the ear after `in`, and returns the diagonal's side in what remains. */
static uint32_t clip_ear(cutting *cutting, uint32_t in) {
    uint32_t before = cutting->links[in].previous, out = cutting->links[in].next,
             beyond = cutting->links[out].next;
    uint32_t closing = cutting->count++, remaining = cutting->count++;
    cutting->links[closing].from = cutting->links[beyond].from;
    cutting->links[remaining].from = cutting->links[in].from;
    join(cutting, out, closing);
    join(cutting, closing, in);
    join(cutting, before, remaining);
    join(cutting, remaining, beyond);
    return remaining;
}

static void remove_if_needless(cutting *cutting, uint32_t diagonal) {
    piece_side one = cutting->links[diagonal], other = cutting->links[diagonal + 1];
    if (turn_between(cutting, one.previous, other.next) < 0 ||
        turn_between(cutting, other.previous, one.next) < 0)
        return;
    join(cutting, one.previous, other.next);
    join(cutting, other.previous, one.next);
    cutting->links[diagonal].gone = cutting->links[diagonal + 1].gone = true;
}

static bool collect_parts(cutting *cutting, chain ring, chain_array *parts, arena *arena) {
    vec2 *corners = arena_new(arena, vec2, ring.count);
    for (uint32_t first = 0; corners && first < cutting->count; first++) {
        size_t count = 0;
        for (uint32_t side = first; !cutting->links[side].gone; side = cutting->links[side].next) {
            cutting->links[side].gone = true;
            corners[count++] = ring.points[cutting->links[side].from];
        }
        if (count == 0)
            continue;
        chain part = convex_hull(corners, count, arena);
        if (!part.points || !array_push(arena, parts, part))
            return false;
    }
    return corners != NULL;
}

bool convex_parts(chain ring, chain_array *parts, vec2_array *seams, arena *arena) {
    uint32_t count = (uint32_t)ring.count;
    cutting cutting = {arena_new(arena, point, count), arena_zeroed(arena, piece_side, 3 * ring.count),
                       count};
    if (!cutting.corners || !cutting.links)
        return false;
    frame frame = frame_around(chain_box(ring));
    for (uint32_t i = 0; i < count; i++) {
        cutting.corners[i] = point_near(frame_to_grid(&frame, ring.points[i]));
        cutting.links[i].from = i;
        join(&cutting, i, (uint32_t)ring_next(i, count));
    }
    /* Should rounding leave no ear, the hull of what remains still covers it. */
    for (uint32_t side = 0, left = count, tried = 0; left > 3 && tried < left;) {
        bool ear = is_ear(&cutting, side);
        side = cutting.links[ear ? clip_ear(&cutting, side) : side].next;
        left -= ear;
        tried = ear ? 0 : tried + 1;
    }
    for (uint32_t diagonal = count; diagonal < cutting.count; diagonal += 2)
        remove_if_needless(&cutting, diagonal);
    *parts = (chain_array){0};
    *seams = (vec2_array){0};
    for (const piece_side *side = cutting.links + count; side < cutting.links + cutting.count; side++)
        if (!side->gone && !array_push(arena, seams, ring.points[side->from]))
            return false;
    return collect_parts(&cutting, ring, parts, arena);
}
