#include "planners/tether/search.h"

#include "base/heap.h"
#include "planners/tether/dead_ends.h"
#include "planners/tether/key_set.h"

#define AT_GOAL NO_INDEX /* as a node */

/* A step of the search takes about as long as this many arcs of a guide. */
enum { ARCS_A_STEP = 32 };

/* The end of a taut way from the start. Where the graph is not stored, the cable is dragged along the last
 * step only if the way's turn comes. */
typedef struct {
    double length;
    uint32_t node, parent; /* NO_INDEX as the parent is the start */
    cable cable;           /* NO_INDEX as its lift, or as its site's triangle, until that is known */
} visit;

typedef struct {
    reel *reel;
    const tether_trip *trip;
    const corner_graph *graph;
    tether_guide guide;
    dead_ends dead_ends; /* zeros until they are found */
    ARRAY(visit) visits;
    heap open;
    key_set settled;
    arena *arena;
} search;

static bool offer(search *search, uint32_t parent, uint32_t node, uint32_t lift, double length) {
    double rest = node == AT_GOAL ? 0 : search->guide.rest[node];
    return isinf(length + rest) ||
           (heap_push(search->arena, &search->open, length + rest, (uint32_t)search->visits.count) &&
            array_push(search->arena, &search->visits,
                       (visit){length, node, parent, {{.triangle = NO_INDEX}, lift}}));
}

static point place_of(const search *search, uint32_t index) {
    return index == NO_INDEX ? search->trip->start.at
                             : search->graph->corners[search->visits.items[index].node / 2].at;
}

static bool find_site(const search *search, uint32_t index, site *site) {
    return site->triangle != NO_INDEX || range_site(&search->reel->map->range, place_of(search, index), site);
}

static bool cable_at(const search *search, uint32_t index, cable *cable) {
    if (index != NO_INDEX && !find_site(search, index, &search->visits.items[index].cable.site))
        return false;
    *cable = index == NO_INDEX ? search->trip->cable : search->visits.items[index].cable;
    return true;
}

static bool cable_gets_to_corner(const search *search, uint32_t index) {
    visit *visit = &search->visits.items[index];
    site site = visit->cable.site;
    return visit->cable.lift != NO_INDEX ||
           (find_site(search, index, &site) && cable_at(search, visit->parent, &visit->cable) &&
            reel_drag(search->reel, &visit->cable, site) && reel_holds(search->reel, visit->cable, 0));
}

static bool cable_gets_to_goal(const search *search, uint32_t from) {
    const tether_trip *trip = search->trip;
    reel *reel = search->reel;
    cable cable;
    return cable_at(search, from, &cable) && reel_drag(reel, &cable, trip->goal_for_cable) &&
           reel_holds(reel, cable, 0) && reel_drag(reel, &cable, trip->tie.site) &&
           reel_holds(reel, cable, trip->tie.stub);
}

/* For the arcs of the visit's node; NULL if they are not stored. */
static const uint32_t *stored_links(const search *search, const visit *visit) {
    const class_graph *classes = &search->reel->map->classes;
    uint32_t corner = visit->node / 2;
    uint32_t vertex =
        classes_are_stored(classes) ? classes_vertex(classes, corner, visit->cable.lift) : NO_INDEX;
    return vertex == NO_INDEX
               ? NULL
               : classes_link(classes, search->graph, corner, vertex, search->graph->first_arc[visit->node]);
}

static bool expand(search *search, uint32_t index) {
    const corner_graph *graph = search->graph;
    visit from = search->visits.items[index];
    const corner *corner = &graph->corners[from.node / 2];
    float swing =
        corner_swing_limit(corner, from.node % 2, point_sub(corner->at, place_of(search, from.parent)));
    const uint32_t *links = stored_links(search, &from);
    uint32_t first = graph->first_arc[from.node], end = graph->first_arc[from.node + 1];
    for (uint32_t i = first; i < end && graph->arcs[i].swing <= swing; i++) {
        if (links && links[i - first] == NO_INDEX)
            continue;
        uint32_t to = graph->arcs[i].to;
        uint32_t lift = links ? search->reel->map->classes.vertex_lifts[links[i - first]] : NO_INDEX;
        if (!offer(search, index, to, lift,
                   from.length + point_distance(corner->at, graph->corners[to / 2].at)))
            return false;
    }
    return offer(search, index, AT_GOAL, NO_INDEX, from.length + search->guide.direct[from.node]);
}

/* False only if memory ran out. */
static bool settle(search *search, uint32_t index) {
    const visit *visit = &search->visits.items[index];
    if (!cable_gets_to_corner(search, index) ||
        (search->dead_ends.reel &&
         is_dead_end(&search->dead_ends, visit->cable.lift, place_of(search, index))))
        return true;
    bool is_new;
    return key_set_add(&search->settled, (uint64_t)visit->cable.lift << 32 | visit->node, &is_new,
                       search->arena) &&
           (!is_new || expand(search, index));
}

static bool set_out(search *search) {
    const tether_range *range = &search->reel->map->range;
    site start = search->trip->start, goal = search->trip->goal;
    sight sight = {0};
    portal_array portals = {0};
    if (!tether_guide_make(&search->guide, &range->robot, goal, start.at, INFINITY, search->arena) ||
        !array_reserve(search->arena, &search->visits, 256) ||
        !array_reserve(search->arena, &search->open, 256) ||
        !find_portals(&range->robot, start, &sight, &portals, search->arena))
        return false;
    for (size_t i = 0; i < portals.count; i++)
        if (!offer(search, NO_INDEX, portals.items[i].node, NO_INDEX, portals.items[i].distance))
            return false;
    return !sight_between(&range->robot.mesh, start, goal.at) ||
           offer(search, NO_INDEX, AT_GOAL, NO_INDEX, point_distance(start.at, goal.at));
}

static bool trace_back(const search *search, uint32_t last, point_array *way) {
    size_t count = way->count = 0;
    for (uint32_t i = last; i != NO_INDEX; i = search->visits.items[i].parent)
        count++;
    if (!array_reserve(search->arena, way, count))
        return false;
    way->count = count;
    for (uint32_t i = last; i != NO_INDEX; i = search->visits.items[i].parent)
        way->items[--count] = place_of(search, i);
    return true;
}

/* For a robot with a size they take a second guide, so they are sought only once the search has cost about as
 * much as that will. */
static size_t steps_before_dead_ends(const tether_range *range) {
    return range->for_point ? 0 : range->cable.graph.arc_count / ARCS_A_STEP;
}

bool tether_search(reel *reel, const tether_trip *trip, point_array *way) {
    search search = {reel, trip, &reel->map->range.robot.graph, .arena = reel->end.arena};
    size_t patience = steps_before_dead_ends(&reel->map->range);
    if (!set_out(&search))
        return false;
    for (size_t steps = 0; search.open.count > 0 && budget_ok_every(search.arena->budget, 256, steps);
         steps++) {
        if (steps == patience &&
            (!dead_ends_find(&search.dead_ends, reel, trip->cable.lift, trip->goal_for_cable, search.guide) ||
             search.dead_ends.everywhere))
            return false;
        uint32_t index = heap_pop(&search.open).item;
        visit next = search.visits.items[index];
        if (next.node == AT_GOAL && cable_gets_to_goal(&search, next.parent))
            return trace_back(&search, next.parent, way);
        if (next.node != AT_GOAL && !settle(&search, index))
            return false;
    }
    return false;
}
