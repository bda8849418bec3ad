/* Partial expansion (Yoshizumi et al., 2000): a label follows only the arcs whose keys are near the front of
 * the queue, and waits there again for the rest, most of which never come up. The robot turns only when an
 * arc makes it, and no further than it must. */
#include "planners/rvg/frontier.h"

#include <float.h>

/* How far past the front of the queue keys are near it: this many outer radii, and this share of how far
 * the front has moved. */
#define BAND_RADII 0.25
#define BAND_SHARE 0.5

/* The further the front has moved, the wider the search has become, and the less finely it tells headings
 * apart: by this share of that distance, up to this share of the cost. */
#define SLACK_SHARE 0.5
#define MOST_SLACK 0.01

static double turn_left(const frontier *search, int32_t heading) {
    return search->goal_heading < 0
               ? 0
               : search->book.per_tick * abs(dial_turn(search->book.dial, heading, search->goal_heading));
}

static bool offer(frontier *search, label new, swing swing, double key) {
    bool allowed = true;
    if (search->annex->probe.terrain.layers[1] && !hazards_allow(search, &new, key, &allowed))
        return false;
    if (allowed && new.state == LABEL_OPEN)
        labels_drop_beaten(&search->book, &new, swing);
    return !allowed || frontier_push(search, new, key);
}

/* One round of a label's expansion: it follows the arcs with keys in (done, limit]. */
typedef struct {
    uint32_t index;
    int32_t heading;
    swing swing;
    float estimate;
    double cost, least_key; /* the least key, but for an arc's length and the estimate beyond it */
    double done, limit;
    double next; /* no key beyond the limit is less than this */
} departure;

static departure departure_of(const frontier *search, uint32_t index, double done, double limit) {
    const label *from = &search->book.all.items[index];
    float estimate = search->book.visits.items[from->leg.node].estimate;
    return (departure){.index = index,
                       .heading = from->leg.heading,
                       .swing = annex_node_at(search->annex, from->leg.node)->swing,
                       .estimate = estimate < INFINITY ? estimate : 0,
                       .cost = from->cost,
                       .least_key = from->cost + turn_left(search, from->leg.heading) - 1,
                       .done = done,
                       .limit = limit,
                       .next = INFINITY};
}

/* The least turn into the headings from `low` to `low + span`. */
static inline bool turn_into(dial dial, const departure *from, int32_t low, int32_t span, int32_t *turn) {
    if (!turn_within(dial, from->swing, from->heading, ticks_wrap(low + span / 2, dial.full), turn))
        return false;
    int32_t least = *turn - span / 2, most = least + span;
    *turn = least > 0 ? least : most < 0 ? most : 0;
    return true;
}

/* The turns after which the robot may take the arc: one for each way round that it can face. */
static inline size_t turns_onto(const frontier *search, const departure *from, facing facing,
                                int32_t turns[2]) {
    dial dial = search->book.dial;
    uint32_t kind = facing_kind(facing);
    int32_t low = facing_heading(facing), span = kind == FACING_SLICE ? SLICE_TICKS - 1 : 0;
    turns[0] = 0;
    if (kind == FACING_ANY)
        return 1;
    bool any_gear = search->annex->may_reverse;
    size_t count = (any_gear || kind != FACING_BACKWARDS) && turn_into(dial, from, low, span, &turns[0]);
    if (dial.period < dial.full && (any_gear || kind == FACING_BACKWARDS))
        count += turn_into(dial, from, dial_opposite(dial, low), span, &turns[count]);
    if (count < 2 || !search->book.either_way)
        return count;
    turns[0] = abs(turns[1]) < abs(turns[0]) ? turns[1] : turns[0];
    return 1;
}

static bool follow_near(frontier *search, departure *from, rvg_arc arc, double left) {
    int32_t turns[2];
    for (size_t i = 0, count = turns_onto(search, from, arc.facing, turns); i < count; i++) {
        leg leg = {arc.to, turns[i], ticks_wrap(from->heading + turns[i], search->book.dial.full)};
        label new = {from->cost + arc.length + search->book.per_tick * abs(leg.turn), leg, from->index};
        double key = new.cost + left + turn_left(search, leg.heading);
        if (key > from->limit) {
            from->next = lesser(from->next, key);
            continue;
        }
        swing swing = annex_node_at(search->annex, arc.to)->swing;
        if (key > from->done && !labels_beat(&search->book, &new, swing) && !offer(search, new, swing, key))
            return false;
    }
    return true;
}

static bool find_estimate(frontier *search, uint32_t node, float at_least) {
    float *estimate = &search->book.visits.items[node].estimate;
    if (node < search->map->node_count)
        *estimate = guide_from_node(&search->guide, node, at_least);
    else if (!guide_from_point(&search->guide, annex_node_at(search->annex, node)->at, estimate))
        return false;
    *estimate += 1;
    if (node < search->map->node_count && search->annex->probe.terrain.layers[1]) {
        vec2 at = annex_position(search->annex, node);
        search->book.visits.items[node].is_hemmed = probe_nears_overlay(&search->annex->probe, at, at);
    }
    return true;
}

static inline bool follow(frontier *search, departure *from, rvg_arc arc) {
    const visit *visit = &search->book.visits.items[arc.to];
    if (visit->estimate == 0 && !find_estimate(search, arc.to, from->estimate - arc.length))
        return false;
    double left = search->book.greed * visit->estimate, key = from->least_key + arc.length + left;
    if (key <= from->limit)
        return follow_near(search, from, arc, left);
    from->next = lesser(from->next, key);
    return true;
}

static bool finish(frontier *search, const departure *from, uint32_t node) {
    leg leg = {node, 0, search->goal_heading < 0 ? from->heading : search->goal_heading};
    if (!turn_within(search->book.dial, from->swing, from->heading, leg.heading, &leg.turn))
        return true;
    double cost = from->cost + search->book.per_tick * abs(leg.turn);
    return offer(search, (label){cost, leg, from->index, 0, LABEL_FINISH}, from->swing, cost);
}

bool frontier_expand(frontier *search, uint32_t index, double key) {
    const rvg_map *map = search->map;
    label *own = &search->book.all.items[index];
    uint32_t node = own->leg.node;
    visit *visit = &search->book.visits.items[node];
    const annex_node *added = annex_own(search->annex, node);
    bool finishes = own->state == LABEL_OPEN && added && added->is_goal;
    double moved = greater(key - search->first_key, 0), band = search->least_band + BAND_SHARE * moved;
    departure from = departure_of(search, index, own->followed, key + band);
    search->book.slack = lesser(SLACK_SHARE * moved, MOST_SLACK * key);
    own->state = LABEL_EXPANDED;
    own->followed = from.limit;
    if (search->book.either_way && !visit->is_hemmed)
        visit->estimate = INFINITY;
    if (finishes && !finish(search, &from, node))
        return false;
    for (uint32_t i = added ? 0 : map->first_arc[node], end = added ? 0 : map->first_arc[node + 1]; i < end;
         i++)
        if (!follow(search, &from, map->arcs[i]))
            return false;
    for (uint32_t i = visit->first_link; i; i = search->links.items[i].next)
        if (!follow(search, &from, search->links.items[i].arc))
            return false;
    return from.next == INFINITY || heap_push(search->arena, &search->open, from.next, index);
}

bool frontier_catch_up(frontier *search, uint32_t index, rvg_arc arc) {
    departure from = departure_of(search, index, 0, DBL_MAX);
    return follow(search, &from, arc);
}

bool frontier_seed(frontier *search) {
    const rvg_map *map = search->map;
    label first = {
        .leg = {map->node_count, 0, dial_ticks(map->dial, search->annex->nodes.items[0].pose.heading)}};
    if (!find_estimate(search, first.leg.node, 0))
        return false;
    search->least_band = BAND_RADII * outer_radius(search->annex->probe.body) * map->frame.scale;
    search->first_key = search->book.greed * search->book.visits.items[first.leg.node].estimate +
                        turn_left(search, first.leg.heading);
    return frontier_push(search, first, search->first_key);
}
