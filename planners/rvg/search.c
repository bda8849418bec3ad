/* A* over labels, with the guide's estimate. */
#include "planners/rvg/frontier.h"

#include <string.h>

/* Without greed the search would try every one of the many ways that differ by millimetres. The guide knows
 * neither the overlay nor the turns that are to come, so a search that must mind both takes more. */
#define GREED 1.009
#define DETOUR_GREED 1.04

/* A weight on rotation below this many outer radii a radian only breaks ties. */
#define LEAST_WEIGHT 1e-4

/* Items that the arrays start with room for, so that most searches never move them. */
enum { SPARE_ROOM = 512 };

/* Labels that have been expanded already catch up with the new arc. */
static bool file_arc(frontier *search, uint32_t node, rvg_arc arc) {
    visit *visit = &search->book.visits.items[node];
    if (!array_push(search->arena, &search->links, (link_entry){arc, visit->first_link}))
        return false;
    visit->first_link = (uint32_t)search->links.count - 1;
    for (uint32_t i = visit->first_label; i; i = search->book.all.items[i].next)
        if (search->book.all.items[i].state == LABEL_EXPANDED && !frontier_catch_up(search, i, arc))
            return false;
    return true;
}

/* Takes in what has been added to the annex. */
static bool file_annex(frontier *search) {
    const annex *annex = search->annex;
    const edge_array *edges = &annex->linker.edges;
    size_t known = search->book.visits.count, added = annex_next_index(annex) - known;
    if (!array_reserve(search->arena, &search->book.visits, added) ||
        !array_reserve(search->arena, &search->links, 2 * (edges->count - search->edges_filed)))
        return false;
    memset(search->book.visits.items + known, 0, added * sizeof(visit));
    search->book.visits.count += added;
    while (search->edges_filed < edges->count) {
        rvg_edge edge = edges->items[search->edges_filed++];
        float length =
            (float)point_distance(annex_node_at(annex, edge.from)->at, annex_node_at(annex, edge.to)->at);
        if (!file_arc(search, edge.from, (rvg_arc){edge.to, edge.facing, length}) ||
            !file_arc(search, edge.to, (rvg_arc){edge.from, facing_reversed(edge.facing), length}))
            return false;
    }
    return true;
}

static bool admit_hazard(frontier *search, hazard *hazard) {
    bool has_joined = hazard->key < 0;
    hazard->key = -1;
    return has_joined || (annex_add_obstacle(search->annex, hazard->owner) && file_annex(search));
}

static bool trace_back(const frontier *search, uint32_t last, route *found) {
    const label *labels = search->book.all.items;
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

static label_book book_for(const annex *annex, spot goal, weights weights) {
    const rvg_map *map = annex->probe.map;
    double radius = outer_radius(annex->probe.body);
    double metres_a_radian =
        weights.rotation > 0 ? lesser(weights.rotation / weights.length, 1e9 * radius) : 0;
    bool are_free = metres_a_radian < LEAST_WEIGHT * radius, turns_at_goal = !goal.has_heading;
    for (size_t i = 0; i < annex->nodes.count; i++)
        turns_at_goal |= annex->nodes.items[i].is_goal && annex->nodes.items[i].node.swing.span == ALL_ROUND;
    return (label_book){.dial = map->dial,
                        .greed = annex->probe.terrain.layers[1] && !are_free ? DETOUR_GREED : GREED,
                        .per_tick = greater(metres_a_radian, LEAST_WEIGHT * radius) * map->frame.scale *
                                    dial_angle(map->dial, 1),
                        .turns_are_free = are_free,
                        .either_way = are_free && (map->dial.period == map->dial.full ||
                                                   (annex->may_reverse && turns_at_goal))};
}

static bool begin(frontier *search, spot goal) {
    const rvg_map *map = search->map;
    const annex *annex = search->annex;
    search->goal_heading = goal.has_heading ? dial_ticks(map->dial, goal.pose.heading) : -1;
    return guide_make(&search->guide, map, annex->nodes.items[0].node.at, point_of(map, goal.pose.at),
                      search->arena) &&
           array_reserve(search->arena, &search->book.visits, annex_next_index(annex) + SPARE_ROOM) &&
           array_reserve(search->arena, &search->book.all, SPARE_ROOM) &&
           array_reserve(search->arena, &search->open, SPARE_ROOM) &&
           array_push(search->arena, &search->book.all, (label){0}) &&
           array_push(search->arena, &search->links, (link_entry){0}) && file_annex(search) &&
           frontier_seed(search);
}

bool search_route(annex *annex, spot goal, weights weights, route *found) {
    frontier search = {annex, annex->probe.map, annex->probe.arena, .book = book_for(annex, goal, weights)};
    if (!annex->may_connect && !annex->probe.terrain.layers[1])
        return true;
    if (!begin(&search, goal))
        return false;
    for (size_t steps = 0; search.open.count > 0; steps++) {
        heap_entry front = heap_pop(&search.open);
        label next = search.book.all.items[front.item];
        if (next.state == LABEL_FINISH)
            return trace_back(&search, front.item, found);
        if (!budget_ok_every(search.arena->budget, 64, steps) ||
            (next.state <= LABEL_EXPANDED && !frontier_expand(&search, front.item, front.key)) ||
            (next.state == LABEL_HAZARD && !admit_hazard(&search, &search.hazards.items[next.next])))
            return false;
    }
    return true;
}
