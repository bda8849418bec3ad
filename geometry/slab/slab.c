#include "geometry/slab/slab.h"

#include <string.h>

/* Neighbouring edges share curves, and are gathered one after the other. A repeat only costs time. */
enum { CURVES_RECALLED = 48 };

typedef struct {
    contact curve;
    unsigned signs;
} judged;

static judged judge(const slab *slab, contact curve) {
    return (judged){curve, contact_signs(&curve, slab->first, slab->last)};
}

static bool keep_curve(slab *slab, const judged *found, uint32_t *index, arena *arena) {
    *index = NO_INDEX;
    if (found->signs != (MAY_BE_LEFT | MAY_BE_RIGHT))
        return true;
    size_t count = slab->curves.count;
    for (size_t i = count; i-- > RAIL_END + 1 && i + CURVES_RECALLED >= count;)
        if (slab->curves.items[i].p[0] == found->curve.p[0] &&
            memcmp(&slab->curves.items[i], &found->curve, sizeof(contact)) == 0) {
            *index = (uint32_t)i;
            return true;
        }
    *index = (uint32_t)count;
    return array_push(arena, &slab->curves, found->curve);
}

/* `from` and `to` are the contacts of the side's ends with the edge. */
static bool add_blocker(slab *slab, segment side, segment edge, const judged *from, const judged *to,
                        arena *arena) {
    if (!(from->signs & MAY_BE_LEFT) || !(to->signs & MAY_BE_RIGHT))
        return true;
    judged start = judge(slab, contact_of_side(slab->rail, side, edge.a));
    if (!(start.signs & MAY_BE_RIGHT))
        return true;
    judged end = judge(slab, contact_of_side(slab->rail, side, edge.b));
    blocker made;
    return !(end.signs & MAY_BE_LEFT) ||
           (keep_curve(slab, from, &made.curves[0], arena) &&
            keep_curve(slab, &end, &made.curves[1], arena) && keep_curve(slab, to, &made.curves[2], arena) &&
            keep_curve(slab, &start, &made.curves[3], arena) && array_push(arena, &slab->blockers, made));
}

static bool add_ring(slab *slab, chain ring, segment edge, arena *arena) {
    segment side = {.b = point_near(ring.points[ring.count - 1])};
    judged to = judge(slab, contact_of_corner(slab->rail, side.b, edge));
    for (size_t i = 0; i < ring.count; i++) {
        judged from = to;
        side = (segment){side.b, point_near(ring.points[i])};
        to = judge(slab, contact_of_corner(slab->rail, side.b, edge));
        if (!add_blocker(slab, side, edge, &from, &to, arena))
            return false;
    }
    return true;
}

static double reach_of(const chain_array *rings) {
    double most = 0;
    for (const chain *ring = rings->items; ring < rings->items + rings->count; ring++)
        for (size_t i = 0; i < ring->count; i++)
            most = greater(most, vec_dot(ring->points[i], ring->points[i]));
    return sqrt(most);
}

bool slab_gather(slab *slab, const chain_array *rings, const region *edges, arena *arena) {
    if (!array_push(arena, &slab->curves, (contact){{0}, {1}}) ||
        !array_push(arena, &slab->curves, (contact){{-1}, {1}}))
        return false;
    double reach = reach_of(rings) + 4;
    vec2 from = point_vec(slab->rail.a), to = point_vec(slab->rail.b);
    for (size_t i = 0; i < edges->edges.count; i++) {
        vec2 a = edges->edges.items[i].a, b = edges->edges.items[i].b;
        double enter = 0, leave = 1;
        if (!segments_within(from, to, a, b, reach) || !box_clip(GRID_WINDOW, a, b, &enter, &leave))
            continue;
        segment edge = {point_near(vec_lerp(a, b, enter)), point_near(vec_lerp(b, a, 1 - leave))};
        for (size_t j = 0; j < rings->count; j++)
            if (!add_ring(slab, rings->items[j], edge, arena))
                return false;
        if (!budget_ok_every(arena->budget, 64, i))
            return false;
    }
    slab->values = arena_new(arena, contact_value, slab->curves.count);
    slab->gaps = arena_new(arena, band, slab->blockers.count + 1);
    slab->spare = arena_new(arena, band, slab->blockers.count + 1);
    return slab->values && slab->gaps && slab->spare;
}

static bool is_below(const slab *slab, uint32_t a, uint32_t b) {
    return contact_order(&slab->values[a], &slab->values[b]) < 0;
}

/* The part of the rail that it blocks. False if none. */
static bool blocked_band(const slab *slab, const blocker *blocker, band *blocked) {
    *blocked = (band){RAIL_START, RAIL_END};
    for (size_t i = 0; i < 4; i++) {
        uint32_t curve = blocker->curves[i];
        if (curve == NO_INDEX)
            continue;
        const contact_value *value = &slab->values[curve];
        bool wants_left = i < 2;
        if (value->q == 0 && (value->p >= 0) != wants_left)
            return false;
        if (value->q != 0 && (value->q > 0) == wants_left)
            blocked->floor = is_below(slab, blocked->floor, curve) ? curve : blocked->floor;
        else if (value->q != 0)
            blocked->ceiling = is_below(slab, curve, blocked->ceiling) ? curve : blocked->ceiling;
    }
    return is_below(slab, blocked->floor, blocked->ceiling);
}

/* Takes a band out of the gaps. There are seldom more than two or three. */
static void close_gaps(slab *slab, band blocked) {
    band *open = slab->spare;
    size_t count = 0;
    for (const band *gap = slab->gaps; gap < slab->gaps + slab->gap_count; gap++) {
        if (is_below(slab, gap->floor, blocked.floor))
            open[count++] = (band){gap->floor, is_below(slab, blocked.floor, gap->ceiling) ? blocked.floor
                                                                                           : gap->ceiling};
        if (is_below(slab, blocked.ceiling, gap->ceiling))
            open[count++] = (band){is_below(slab, gap->floor, blocked.ceiling) ? blocked.ceiling : gap->floor,
                                   gap->ceiling};
    }
    slab->spare = slab->gaps;
    slab->gaps = open;
    slab->gap_count = count;
}

void slab_cut(slab *slab, int32_t tick) {
    for (size_t i = 0; i < slab->curves.count; i++)
        slab->values[i] = contact_at(&slab->curves.items[i], tick);
    slab->gaps[0] = (band){RAIL_START, RAIL_END};
    slab->gap_count = 1;
    for (size_t i = 0; i < slab->blockers.count && slab->gap_count > 0; i++) {
        band blocked;
        if (blocked_band(slab, &slab->blockers.items[i], &blocked))
            close_gaps(slab, blocked);
    }
}
