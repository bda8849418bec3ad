/* A point cannot be shrunk to let it touch walls, and it must not slip between obstacles that touch. So
 * its path is accepted when there is a witness: a polyline within the slack of it that touches nothing.
 * Mostly the path is its own witness. Where it comes to an edge, the witness is sought through probes
 * that stand just off the edges nearby. */
#include "geometry/sweep/sweep_point.h"

#include "base/sort.h"

/* As shares of the slack: how near an edge counts as touching it, and how far off it a probe stands. */
#define TOUCHING (1.0 / 200)
#define STAND_OFF (1.0 / 50)

enum { MOST_PROBES = 49 };

typedef struct {
    vec2 at;
    bool known_free; /* else it may be inside an obstacle, as only the start's probes can be */
} probe;

/* The places near one point of the path that a witness may have come to. */
typedef struct {
    probe probes[MOST_PROBES];
    size_t count;
} station;

static const region_edge *edge_touched(const terrain *terrain, vec2 from, vec2 to) {
    double reach = TOUCHING * terrain->slack;
    terrain_search search;
    terrain_search_start(&search, terrain, from, to, (vec2){reach, reach});
    for (const region_edge *edge; (edge = terrain_search_next(&search));)
        if (segments_within(from, to, edge->a, edge->b, reach + edge->radius))
            return edge;
    return NULL;
}

static void add_probes_off(station *station, const region_edge *edge, vec2 center, double slack) {
    vec2 away = vec_right(vec_unit(vec_sub(edge->b, edge->a)));
    double depth = vec_dot(vec_sub(edge->a, center), away);
    if (edge->radius > 0) {
        vec2 outward = vec_sub(center, vec_lerp(edge->a, edge->b, segment_share(edge->a, edge->b, center)));
        away = vec_unit(outward);
        depth = edge->radius - vec_length(outward);
    }
    vec2 off = vec_step(center, away, depth + STAND_OFF * slack);
    for (int along = 0; along < 3 && depth <= slack && station->count < MOST_PROBES; along++)
        station->probes[station->count++] =
            (probe){.at = vec_step(off, vec_right(away), ((along + 1) % 3 - 1) * slack)};
}

static void place_probes(station *station, const terrain *terrain, vec2 center) {
    double slack = terrain->slack;
    bool touching = false;
    station->count = 0;
    terrain_search search;
    terrain_search_start(&search, terrain, center, center, (vec2){slack, slack});
    for (const region_edge *edge; (edge = terrain_search_next(&search));) {
        double gap = sqrt(segment_gap2(edge->a, edge->b, center)) - edge->radius;
        touching |= gap < TOUCHING * slack;
        if (gap < slack)
            add_probes_off(station, edge, center, slack);
    }
    if (!touching && station->count < MOST_PROBES)
        station->probes[station->count++] = (probe){.at = center};
}

/* Whether a witness can go on from the station to `target` in one line. Drops probes found blocked. */
static bool leads_to(station *station, const terrain *terrain, vec2 target) {
    for (size_t i = station->count; i-- > 0;) {
        probe *probe = &station->probes[i];
        if (edge_touched(terrain, probe->at, target))
            continue;
        if (probe->known_free || !terrain_enclosing_layer(terrain, probe->at))
            return probe->known_free = true;
        *probe = station->probes[--station->count];
    }
    return false;
}

/* Moves the witness on to the probes round `center`: to all that it can reach, or at the path's end to
 * any one. If there is none, the station is left as it was. */
static bool advance(station *front, const terrain *terrain, vec2 center, bool path_ends) {
    station waiting, reached = {.count = 0};
    place_probes(&waiting, terrain, center);
    for (size_t i = 0; i < waiting.count && !(path_ends && reached.count > 0);) {
        vec2 target = waiting.probes[i].at;
        if (!leads_to(&reached, terrain, target) && !leads_to(front, terrain, target)) {
            i++;
            continue;
        }
        reached.probes[reached.count++] = (probe){target, true};
        waiting.probes[i] = waiting.probes[--waiting.count];
        i = 0;
    }
    if (reached.count > 0)
        *front = reached;
    return reached.count > 0;
}

typedef ARRAY(keyed) stop_array;

/* Lists, by share of the way, where the step passes the end of an edge, or the side of a round one. */
static bool list_stops(const terrain *terrain, vec2 from, vec2 to, stop_array *stops, arena *scratch) {
    double slack = terrain->slack, length = vec_distance(from, to);
    terrain_search search;
    terrain_search_start(&search, terrain, from, to, (vec2){slack, slack});
    for (const region_edge *edge; (edge = terrain_search_next(&search));) {
        for (int end = 0; end < 2; end++) {
            vec2 corner = end ? edge->b : edge->a;
            double ahead = segment_share(from, to, corner) * length;
            if (length - ahead > slack / 2 &&
                fabs(sqrt(segment_gap2(from, to, corner)) - edge->radius) < slack &&
                !array_push(scratch, stops, (keyed){(uint64_t)(ahead / slack * 4), 0}))
                return false;
        }
    }
    return sort_keyed(stops->items, stops->count, scratch);
}

/* The owner to name for a stretch that has no witness: rather one that it enters than one it grazes. */
static uint32_t blame(const terrain *terrain, vec2 from, vec2 to, arena *scratch) {
    uint32_t owner = OWNER_NONE;
    double soonest = INFINITY;
    terrain_search search;
    terrain_search_start(&search, terrain, from, to, (vec2){terrain->slack, terrain->slack});
    for (const region_edge *edge; (edge = terrain_search_next(&search));) {
        if (!segments_within(from, to, edge->a, edge->b, terrain->slack + edge->radius))
            continue;
        double before = vec_side(edge->a, edge->b, from), after = vec_side(edge->a, edge->b, to);
        bool enters = before < 0 && after > terrain->slack * vec_distance(edge->a, edge->b);
        double rank = edge->radius > 0 ? 1 : enters ? before / (before - after) : 2;
        if (rank < soonest) {
            soonest = rank;
            owner = edge->owner;
        }
    }
    owner = owner != OWNER_NONE ? owner : terrain_enclosing_owner(terrain, from, scratch);
    return owner != OWNER_NONE ? owner : OWNER_BOUNDARY;
}

static uint32_t graze(station *front, const terrain *terrain, vec2 from, vec2 to, bool path_ends,
                      arena *scratch) {
    stop_array stops = {0};
    if (!list_stops(terrain, from, to, &stops, scratch))
        return OWNER_UNDECIDED;
    vec2 direction = vec_unit(vec_sub(to, from));
    for (size_t i = 0; i <= stops.count; i++) {
        if (i > 0 && i < stops.count && stops.items[i].key == stops.items[i - 1].key)
            continue;
        vec2 stop =
            i < stops.count ? vec_step(from, direction, (double)stops.items[i].key * terrain->slack / 4) : to;
        if (i > 0 && !budget_ok(scratch->budget))
            return OWNER_UNDECIDED;
        if (!advance(front, terrain, stop, path_ends && i == stops.count))
            return blame(terrain, front->count > 0 ? front->probes[0].at : from, stop, scratch);
    }
    return OWNER_NONE;
}

static bool stands_free(station *start, const terrain *terrain) {
    for (size_t i = start->count; i-- > 0;) {
        station one = {.probes[0] = start->probes[i], .count = 1};
        if (leads_to(&one, terrain, one.probes[0].at))
            return true;
    }
    return false;
}

collision sweep_point(const terrain *terrain, const pose *path, size_t count, arena *scratch) {
    station front;
    place_probes(&front, terrain, path[0].at);
    if (count == 1 && !stands_free(&front, terrain)) {
        uint32_t owner = terrain_enclosing_owner(terrain, path[0].at, scratch);
        return (collision){owner != OWNER_NONE ? owner : blame(terrain, path[0].at, path[0].at, scratch), 0};
    }
    for (size_t step = 0; step + 1 < count; step++) {
        vec2 to = path[step + 1].at;
        uint32_t owner = budget_ok_every(scratch->budget, 64, step) ? OWNER_NONE : OWNER_UNDECIDED;
        if (owner == OWNER_NONE && leads_to(&front, terrain, to)) {
            front.probes[0] = (probe){to, true};
            front.count = 1;
        } else if (owner == OWNER_NONE) {
            owner = graze(&front, terrain, path[step].at, to, step + 2 == count, scratch);
        }
        if (owner != OWNER_NONE) {
            uint32_t at_start = step == 0 ? sweep_point(terrain, path, 1, scratch).owner : OWNER_NONE;
            return (collision){at_start != OWNER_NONE ? at_start : owner, step};
        }
    }
    return (collision){OWNER_NONE, 0};
}
