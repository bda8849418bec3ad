/* A trapezoid can end only where a curve crosses its floor or ceiling, or where a blocker appears between
 * them as two of its own curves cross. Those places are found in floating point, and only say where to look:
 * exact columns decide whether the trapezoid goes on, and at which tick it ends. */
#include "geometry/slab/cell.h"

#include "base/heap.h"

/* Trapezoids are neighbours if they overlap by this many units along the rail. */
#define NARROWEST_GATE 4.0

typedef struct {
    double tick, share;
} birth;

typedef struct {
    slab *slab;
    slab_cell *cell;
    double length; /* of the rail */
    ARRAY(birth) births;
    heap events;
    arena *arena;
} flood;

/* In floating point, at any turn. Not finite where the curve is upright. */
static double share_near(const contact *curve, double tick) {
    double t = tick / QUARTER_TICKS;
    return -((double)curve->p[0] + t * ((double)curve->p[1] + t * (double)curve->p[2])) /
           ((double)curve->q[0] + t * ((double)curve->q[1] + t * (double)curve->q[2]));
}

static bool add_births(flood *self, uint32_t a, uint32_t b) {
    const slab *slab = self->slab;
    if (a == NO_INDEX || b == NO_INDEX)
        return true;
    double ticks[MOST_MEETINGS];
    const contact *curves = slab->curves.items;
    size_t count = contact_meetings(&curves[a], &curves[b], slab->first, slab->last, ticks);
    for (size_t i = 0; i < count; i++) {
        double share = share_near(&curves[a], ticks[i]);
        if (share > 0 && share < 1 && !array_push(self->arena, &self->births, (birth){ticks[i], share}))
            return false;
    }
    return true;
}

static bool find_births(flood *self) {
    for (size_t i = 0; self->length > 0 && i < self->slab->blockers.count; i++) {
        const uint32_t *curves = self->slab->blockers.items[i].curves;
        if (!budget_ok_every(self->arena->budget, 1024, i))
            return false;
        for (size_t a = 0; a < 4; a++)
            for (size_t b = a + 1; b < 4; b++)
                if (!add_births(self, curves[a], curves[b]))
                    return false;
    }
    return true;
}

/* Queues the events between two ticks by their distance from the first. */
static bool find_events(flood *self, band band, int32_t from, int32_t to) {
    const contact *curves = self->slab->curves.items;
    const uint32_t bounds[] = {band.floor, band.ceiling};
    int32_t first = from < to ? from : to, last = from < to ? to : from;
    self->events.count = 0;
    for (size_t side = 0; side < (self->length > 0 ? 2U : 1U); side++)
        for (size_t i = 0; i < self->slab->curves.count; i++) {
            double ticks[MOST_MEETINGS];
            size_t count = i == bounds[side]
                               ? 0
                               : contact_meetings(&curves[bounds[side]], &curves[i], first, last, ticks);
            for (size_t j = 0; j < count; j++)
                if (!heap_push(self->arena, &self->events, fabs(ticks[j] - from), 0))
                    return false;
        }
    for (size_t i = 0; i < self->births.count; i++) {
        birth born = self->births.items[i];
        if (born.tick >= first && born.tick <= last &&
            born.share > share_near(&curves[band.floor], born.tick) &&
            born.share < share_near(&curves[band.ceiling], born.tick) &&
            !heap_push(self->arena, &self->events, fabs(born.tick - from), 0))
            return false;
    }
    return true;
}

static bool bands_equal(band a, band b) {
    return a.floor == b.floor && a.ceiling == b.ceiling;
}

static bool is_gap(slab *slab, band band, int64_t tick) {
    slab_cut(slab, (int32_t)tick);
    for (size_t i = 0; i < slab->gap_count; i++)
        if (bands_equal(slab->gaps[i], band))
            return true;
    return false;
}

/* The band is a gap `good` ticks on from `from`, and is not at `bad`. The guess is nearly always right. */
static int64_t last_good(slab *slab, band band, int32_t from, int way, int64_t good, int64_t bad,
                         int64_t guess) {
    for (int tries = 0; bad - good > 1; tries++) {
        int64_t tried = tries < 3 && guess > good && guess < bad ? guess : (good + bad) / 2;
        bool holds = is_gap(slab, band, from + way * tried);
        *(holds ? &good : &bad) = tried;
        guess += holds ? 1 : -1;
    }
    return good;
}

/* The last tick, on the way from one to another, up to which the band stays a gap. */
static bool follow(flood *self, band band, int32_t from, int32_t to, int32_t *end) {
    int way = to > from ? 1 : -1;
    int64_t whole = way * ((int64_t)to - from), good = 0;
    if (whole > 0 && !find_events(self, band, from, to))
        return false;
    for (size_t step = 0; good < whole; step++) {
        double event = self->events.count > 0 ? heap_pop(&self->events).key : (double)whole;
        int64_t beyond =
            self->events.count > 0 ? (int64_t)ceil((event + self->events.items[0].key) / 2) : whole;
        beyond = beyond < whole ? beyond : whole;
        if (beyond > good && !is_gap(self->slab, band, from + way * beyond)) {
            good = last_good(self->slab, band, from, way, good, beyond, (int64_t)event);
            break;
        }
        good = beyond > good ? beyond : good;
        if (!budget_ok_every(self->arena->budget, 16, step))
            return false;
    }
    *end = (int32_t)(from + way * good);
    return true;
}

static bool is_known(const slab_cell *cell, band band, int32_t tick) {
    for (const trapezoid *piece = cell->items; piece < cell->items + cell->count; piece++)
        if (bands_equal(piece->band, band) && piece->first <= tick && tick <= piece->last)
            return true;
    return false;
}

/* Adds the trapezoids that lie beyond one end of another, so far only a tick long. */
static bool add_neighbours(flood *self, uint32_t index, int way) {
    slab *slab = self->slab;
    trapezoid from = self->cell->items[index];
    int32_t end = way > 0 ? from.last : from.first;
    if (end == (way > 0 ? slab->last : slab->first))
        return true;
    double floor = slab_share(slab, from.band.floor, end), ceiling = slab_share(slab, from.band.ceiling, end);
    int32_t tick = end + way;
    slab_cut(slab, tick);
    for (size_t i = 0; i < slab->gap_count && self->cell->count < MOST_TRAPEZOIDS; i++) {
        band gap = slab->gaps[i];
        double low = greater(floor, slab->values[gap.floor].share);
        double high = lesser(ceiling, slab->values[gap.ceiling].share);
        if ((high - low) * self->length >= NARROWEST_GATE && !is_known(self->cell, gap, tick) &&
            !array_push(self->arena, self->cell,
                        (trapezoid){gap, tick, tick, index, {(low + high) / 2, tick}}))
            return false;
    }
    return true;
}

/* Makes a trapezoid as long as it can be. It cannot go back the way it was entered if the column there
 * has no such gap, which is quicker to see than its events are to find. */
static bool stretch(flood *self, trapezoid *piece) {
    slab *slab = self->slab;
    int32_t tick = piece->inside.tick;
    const trapezoid *parent = piece->parent == NO_INDEX ? NULL : &self->cell->items[piece->parent];
    bool rises = !parent || tick > parent->last, falls = !parent || tick < parent->first;
    return (!(rises || is_gap(slab, piece->band, tick + 1)) ||
            follow(self, piece->band, tick, slab->last, &piece->last)) &&
           (!(falls || is_gap(slab, piece->band, tick - 1)) ||
            follow(self, piece->band, tick, slab->first, &piece->first));
}

bool slab_flood(slab *slab, slab_spot seed, slab_cell *cell, arena *arena) {
    flood self = {slab, cell, point_distance(slab->rail.a, slab->rail.b), .arena = arena};
    *cell = (slab_cell){0};
    slab_cut(slab, seed.tick);
    for (size_t i = 0; i < slab->gap_count && cell->count == 0; i++) {
        band gap = slab->gaps[i];
        if (slab->values[gap.floor].share <= seed.share && seed.share <= slab->values[gap.ceiling].share &&
            !array_push(arena, cell, (trapezoid){gap, seed.tick, seed.tick, NO_INDEX, seed}))
            return false;
    }
    if (cell->count > 0 && !find_births(&self))
        return false;
    for (uint32_t i = 0; i < cell->count; i++)
        if (!budget_ok_every(arena->budget, 8, i) || !stretch(&self, &cell->items[i]) ||
            (self.length > 0 && (!add_neighbours(&self, i, 1) || !add_neighbours(&self, i, -1))))
            return false;
    return true;
}
