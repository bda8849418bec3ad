/* A* over labels. A label is an arrival at a node with some heading. The robot turns only when an arc makes
 * it, and no further than it must, so a node gets a few labels and not one for each layer: a label is
 * dropped if another at its node could turn to its heading and still cost no more. */
#include "planners/rvg/search.h"

#include "base/heap.h"
#include "planners/rvg/guide.h"

#include <stdlib.h>
#include <string.h>

/* The estimate is raised by this factor, and so may the cost be. Without it the search would try every
 * one of the many ways that differ by millimetres. */
#define GREED 1.005

/* The least that either weight counts beside the other, so that ties go to the shorter and straighter. */
#define LEAST_WEIGHT 1e-3

typedef enum { LABEL_OPEN, LABEL_EXPANDED, LABEL_DROPPED, LABEL_FINISH, LABEL_OBSTACLE } label_state;

typedef struct {
    double cost;
    leg leg;               /* for LABEL_OBSTACLE, its node is the owner of what was in the way */
    uint32_t parent, next; /* `next` is another label at the same node */
    label_state state;
} label;

/* Zeros until the search comes by. Label 0 and link 0 stand for none. */
typedef struct {
    uint32_t first_label, first_link;
    float estimate; /* one more than the guide's */
} visit;

/* An arc of the annex. */
typedef struct {
    rvg_arc arc;
    uint32_t next;
} link_entry;

typedef struct {
    annex *annex;
    const rvg_map *map;
    arena *arena;
    guide guide;
    double per_unit, per_tick;
    int32_t goal_heading; /* below 0 for any */
    ARRAY(visit) visits;
    ARRAY(label) labels;
    ARRAY(link_entry) links;
    size_t edges_filed;
    index_array obstacles; /* those that have joined the annex */
    heap open;
} search;

/* The turn from one heading in a swing to another. False if they lie in different periods of it. */
static inline bool turn_within(dial dial, swing swing, int32_t from, int32_t to, int32_t *turn) {
    if (swing.span == ALL_ROUND) {
        *turn = dial_turn(dial, from, to);
        return true;
    }
    int32_t start = ticks_wrap(from - swing.low, dial.full), end = ticks_wrap(to - swing.low, dial.full);
    *turn = end - start;
    return (start < dial.period) == (end < dial.period);
}

/* Whether another label at the node makes this one needless. If `drops`, it does so to those that it can. */
static inline bool is_beaten(search *search, const label *new, swing swing, bool drops) {
    for (uint32_t *at = &search->visits.items[new->leg.node].first_label; *at;) {
        label *old = &search->labels.items[*at];
        int32_t turn;
        double gap = turn_within(search->map->dial, swing, old->leg.heading, new->leg.heading, &turn)
                         ? search->per_tick * abs(turn)
                         : INFINITY;
        if (old->cost + gap <= new->cost *(old->state == LABEL_EXPANDED ? GREED : 1 + 1e-9))
            return true;
        if (drops && new->cost + gap <= old->cost) {
            old->state = LABEL_DROPPED;
            *at = old->next;
        } else {
            at = &old->next;
        }
    }
    return false;
}

static bool enqueue(search *search, label new) {
    uint32_t node = new.leg.node;
    visit *visit = &search->visits.items[node];
    if (visit->estimate == 0) {
        if (node < search->map->node_count)
            visit->estimate = guide_from_node(&search->guide, node);
        else if (!guide_from_point(&search->guide, annex_node_at(search->annex, node)->at, &visit->estimate))
            return false;
        visit->estimate += 1;
    }
    double left = search->per_unit * visit->estimate;
    if (search->goal_heading >= 0)
        left += search->per_tick * abs(dial_turn(search->map->dial, new.leg.heading, search->goal_heading));
    uint32_t index = (uint32_t)search->labels.count;
    if (new.state == LABEL_OPEN) {
        new.next = visit->first_label;
        visit->first_label = index;
    }
    return array_push(search->arena, &search->labels, new) &&
           heap_push(search->arena, &search->open, new.cost + GREED *left, index);
}

/* What in the overlay is in the way of a label's leg, or OWNER_NONE. */
static uint32_t obstacle_before(const search *search, const label *new) {
    probe *probe = &search->annex->probe;
    leg before = search->labels.items[new->parent].leg;
    vec2 from = annex_position(search->annex, before.node), to = annex_position(search->annex, new->leg.node);
    if (!probe_nears_overlay(probe, from, to))
        return OWNER_NONE;
    double heading = dial_radians(search->map->dial, new->leg.heading);
    double third = dial_angle(search->map->dial, new->leg.turn) / 3;
    uint32_t owner = probe_overlay_step(probe, (pose){from, heading}, (pose){to, heading});
    for (int i = third != 0 && probe_nears_overlay(probe, from, from) ? 3 : 0; i > 0 && owner == OWNER_NONE;
         i--)
        owner = probe_overlay_step(probe, (pose){from, heading - i * third},
                                   (pose){from, heading - (i - 1) * third});
    return owner;
}

static bool has_joined(const search *search, uint32_t owner) {
    for (size_t i = 0; i < search->obstacles.count; i++)
        if (search->obstacles.items[i] == owner)
            return true;
    return false;
}

/* A leg that the overlay blocks waits in the queue too: if its turn comes, the obstacle is worth a detour. */
static bool offer(search *search, label new, swing swing) {
    uint32_t owner = search->annex->probe.terrain.layers[1] ? obstacle_before(search, &new) : OWNER_NONE;
    if (owner == OWNER_NONE) {
        if (new.state == LABEL_OPEN)
            is_beaten(search, &new, swing, true);
        return enqueue(search, new);
    }
    new.state = LABEL_OBSTACLE;
    new.next = owner;
    return owner != OWNER_UNDECIDED && (has_joined(search, owner) || enqueue(search, new));
}

/* A label as the arcs of its node see it. */
typedef struct {
    uint32_t index;
    double cost;
    int32_t heading;
    point at;
    swing swing;
} departure;

static departure departure_of(const search *search, uint32_t index) {
    const label *from = &search->labels.items[index];
    const rvg_node *node = annex_node_at(search->annex, from->leg.node);
    return (departure){index, from->cost, from->leg.heading, node->at, node->swing};
}

/* The least turn into the headings from `low` to `low + span`. */
static inline bool turn_into(dial dial, const departure *from, int32_t low, int32_t span, int32_t *turn) {
    if (!turn_within(dial, from->swing, from->heading, ticks_wrap(low + span / 2, dial.full), turn))
        return false;
    int32_t least = *turn - span / 2, most = least + span;
    *turn = least > 0 ? least : most < 0 ? most : 0;
    return true;
}

static inline bool follow(search *search, const departure *from, rvg_arc arc) {
    dial dial = search->map->dial;
    const rvg_node *to = annex_node_at(search->annex, arc.to);
    double moved = from->cost + search->per_unit * point_distance(from->at, to->at);
    uint32_t kind = facing_kind(arc.facing);
    int32_t low = kind == FACING_ANY ? from->heading : facing_heading(arc.facing);
    bool backwards = kind == FACING_BACKWARDS;
    for (int ways = kind == FACING_ANY || dial.period == dial.full ? 1 : 2; ways > 0; ways--) {
        int32_t turn;
        if ((!backwards || search->annex->may_reverse) &&
            turn_into(dial, from, low, kind == FACING_SLICE ? SLICE_TICKS - 1 : 0, &turn)) {
            leg leg = {arc.to, turn, ticks_wrap(from->heading + turn, dial.full)};
            label new = {moved + search->per_tick * abs(turn), leg, from->index};
            if (!is_beaten(search, &new, to->swing, false) && !offer(search, new, to->swing))
                return false;
        }
        low = dial_opposite(dial, low);
        backwards = !backwards;
    }
    return true;
}

static bool finish(search *search, const departure *from, uint32_t node) {
    int32_t heading = search->goal_heading < 0 ? from->heading : search->goal_heading, turn;
    return !turn_within(search->map->dial, from->swing, from->heading, heading, &turn) ||
           offer(search,
                 (label){from->cost + search->per_tick * abs(turn),
                         {node, turn, heading},
                         from->index,
                         0,
                         LABEL_FINISH},
                 from->swing);
}

static bool expand(search *search, uint32_t index) {
    const rvg_map *map = search->map;
    uint32_t node = search->labels.items[index].leg.node;
    departure from = departure_of(search, index);
    search->labels.items[index].state = LABEL_EXPANDED;
    if (node < map->node_count) {
        for (uint32_t i = map->first_arc[node]; i < map->first_arc[node + 1]; i++)
            if (!follow(search, &from, map->arcs[i]))
                return false;
    } else if (annex_own(search->annex, node)->is_goal && !finish(search, &from, node)) {
        return false;
    }
    for (uint32_t i = search->visits.items[node].first_link; i; i = search->links.items[i].next)
        if (!follow(search, &from, search->links.items[i].arc))
            return false;
    return true;
}

/* Labels that have been expanded already follow the new arc at once. */
static bool file_arc(search *search, uint32_t node, rvg_arc arc) {
    visit *visit = &search->visits.items[node];
    if (!array_push(search->arena, &search->links, (link_entry){arc, visit->first_link}))
        return false;
    visit->first_link = (uint32_t)search->links.count - 1;
    for (uint32_t i = visit->first_label; i; i = search->labels.items[i].next) {
        departure from = departure_of(search, i);
        if (search->labels.items[i].state == LABEL_EXPANDED && !follow(search, &from, arc))
            return false;
    }
    return true;
}

/* Takes in what has been added to the annex. */
static bool file_annex(search *search) {
    size_t added = annex_next_index(search->annex) - search->visits.count;
    if (!array_reserve(search->arena, &search->visits, added))
        return false;
    memset(search->visits.items + search->visits.count, 0, added * sizeof(visit));
    search->visits.count += added;
    for (const edge_array *edges = &search->annex->linker.edges; search->edges_filed < edges->count;) {
        rvg_edge edge = edges->items[search->edges_filed++];
        if (!file_arc(search, edge.from, (rvg_arc){edge.to, edge.facing}) ||
            !file_arc(search, edge.to, (rvg_arc){edge.from, facing_reversed(edge.facing)}))
            return false;
    }
    return true;
}

static bool admit_obstacle(search *search, uint32_t owner) {
    return has_joined(search, owner) || (array_push(search->arena, &search->obstacles, owner) &&
                                         annex_add_obstacle(search->annex, owner) && file_annex(search));
}

static bool trace_back(const search *search, uint32_t last, route *found) {
    const label *labels = search->labels.items;
    size_t count = 0;
    for (uint32_t i = last; labels[i].parent; i = labels[i].parent)
        count++;
    if (!array_reserve(search->arena, found, count))
        return false;
    found->count = count;
    for (uint32_t i = last; labels[i].parent; i = labels[i].parent)
        found->items[--count] = labels[i].leg;
    return true;
}

static bool begin(search *search, spot goal, weights weights) {
    const rvg_map *map = search->map;
    const annex_node *start = &search->annex->nodes.items[0];
    double radius = outer_radius(search->annex->probe.body);
    double length = weights.length > 0     ? weights.length
                    : weights.rotation > 0 ? LEAST_WEIGHT * weights.rotation / radius
                                           : 1;
    search->per_unit = 1;
    search->per_tick = clamped(weights.rotation / length, LEAST_WEIGHT * radius, 1e9 * radius) *
                       map->frame.scale * dial_angle(map->dial, 1);
    search->goal_heading = goal.has_heading ? dial_ticks(map->dial, goal.pose.heading) : -1;
    return guide_make(&search->guide, map, start->node.at, point_of(map, goal.pose.at), search->arena) &&
           array_push(search->arena, &search->labels, (label){0}) &&
           array_push(search->arena, &search->links, (link_entry){0}) && file_annex(search) &&
           enqueue(search, (label){.leg = {map->node_count, 0, dial_ticks(map->dial, start->pose.heading)}});
}

bool search_route(annex *annex, spot goal, weights weights, route *found) {
    search search = {annex, annex->probe.map, annex->probe.arena};
    if (!begin(&search, goal, weights))
        return false;
    for (size_t steps = 0; search.open.count > 0; steps++) {
        uint32_t index = heap_pop(&search.open).item;
        label next = search.labels.items[index];
        if (next.state == LABEL_FINISH)
            return trace_back(&search, index, found);
        if (!budget_ok_every(search.arena->budget, 64, steps) ||
            (next.state == LABEL_OPEN && !expand(&search, index)) ||
            (next.state == LABEL_OBSTACLE && !admit_obstacle(&search, next.next)))
            return false;
    }
    return true;
}
