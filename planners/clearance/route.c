#include "planners/clearance/route.h"

#include "base/heap.h"

typedef struct {
    vec2 at;       /* where the way passes the vertex */
    double length; /* up to there */
    uint32_t cell; /* by which it came */
    uint32_t from; /* the visit before, or NO_INDEX */
    uint32_t vertex;
    bool done;
} visit;

typedef struct {
    const crossing *crossing;
    double radius;
    uint32_t *visit_at; /* for each vertex, one more than the index of its visit */
    ARRAY(visit) visits;
    heap open;
} search;

/* The berth's ridge in each of its directions, from the berth on. */
static leg leg_from(const voronoi *diagram, const berth *berth, size_t way) {
    return way ? (leg){diagram->cells[berth->cell].twin, 1 - berth->share, 1}
               : (leg){berth->cell, berth->share, 1};
}

static leg leg_to(const voronoi *diagram, const berth *berth, uint32_t vertex) {
    leg onward = leg_from(diagram, berth, diagram->cells[berth->cell].vertex != vertex);
    return (leg){onward.cell, 0, onward.from};
}

/* Ridges swing wide of the taut line in open space. So the way is measured through the point of each
 * vertex's free disc that is nearest to the last one. */
static bool reach(search *search, uint32_t cell, uint32_t from, vec2 at, double length) {
    const crossing *crossing = search->crossing;
    uint32_t vertex = voronoi_end_vertex(crossing->diagram, cell), *index = &search->visit_at[vertex];
    disc room = crossing->diagram->vertices[vertex];
    uint32_t first = crossing->berths[0].cell;
    bool turns_back = from != NO_INDEX && (cell == first || cell == crossing->diagram->cells[first].twin);
    if (room.radius < search->radius || turns_back || (*index && search->visits.items[*index - 1].done))
        return true;
    double away = vec_distance(at, room.center), step = greater(away - (room.radius - search->radius), 0);
    visit next = {step > 0 ? vec_lerp(at, room.center, step / away) : at, length + step, cell, from, vertex};
    vec2 goal = crossing->berths[1].room.center;
    double estimate = next.length + vec_distance(next.at, goal);
    if (*index) {
        visit *known = &search->visits.items[*index - 1];
        if (estimate >= known->length + vec_distance(known->at, goal))
            return true;
        *known = next;
    } else {
        if (!array_push(crossing->arena, &search->visits, next))
            return false;
        *index = (uint32_t)search->visits.count;
    }
    return heap_push(crossing->arena, &search->open, estimate, *index - 1);
}

/* A*. Gives the visit to an end of the goal's ridge, or NO_INDEX. */
static uint32_t explore(search *search) {
    const voronoi *diagram = search->crossing->diagram;
    uint32_t last = search->crossing->berths[1].cell;
    for (size_t step = 0;
         search->open.count > 0 && budget_ok_every(search->crossing->arena->budget, 1024, step); step++) {
        uint32_t index = heap_pop(&search->open).item;
        visit here = search->visits.items[index];
        if (here.vertex == diagram->cells[last].vertex || here.vertex == voronoi_end_vertex(diagram, last))
            return index;
        search->visits.items[index].done = true;
        for (uint32_t i = diagram->first_leaving[here.vertex];
             !here.done && i < diagram->first_leaving[here.vertex + 1]; i++)
            if (!reach(search, diagram->leaving[i], index, here.at, here.length))
                return NO_INDEX;
    }
    return NO_INDEX;
}

static bool list_legs(const search *search, uint32_t last, leg_array *legs) {
    const crossing *crossing = search->crossing;
    const visit *visits = search->visits.items;
    size_t count = 1;
    for (uint32_t i = last; i != NO_INDEX; i = visits[i].from)
        count++;
    if (!array_reserve(crossing->arena, legs, count))
        return false;
    legs->count = count;
    legs->items[--count] = leg_to(crossing->diagram, &crossing->berths[1], visits[last].vertex);
    for (uint32_t i = last; i != NO_INDEX; i = visits[i].from)
        legs->items[--count] = (leg){visits[i].cell, 0, 1};
    legs->items[0] =
        leg_from(crossing->diagram, &crossing->berths[0], legs->items[0].cell != crossing->berths[0].cell);
    return true;
}

bool route_find(const crossing *crossing, double radius, leg_array *legs) {
    const voronoi *diagram = crossing->diagram;
    const berth *berths = crossing->berths;
    for (size_t ways = 0; ways < 4; ways++) {
        leg first = leg_from(diagram, &berths[0], ways % 2), last = leg_from(diagram, &berths[1], ways / 2);
        if (first.cell == last.cell && first.from <= last.from)
            return array_push(crossing->arena, legs, (leg){first.cell, first.from, last.from});
    }
    search search = {crossing, radius, arena_zeroed(crossing->arena, uint32_t, diagram->vertex_count)};
    for (size_t way = 0; way < 2; way++)
        if (!search.visit_at ||
            !reach(&search, leg_from(diagram, &berths[0], way).cell, NO_INDEX, berths[0].room.center, 0))
            return false;
    uint32_t last = explore(&search);
    return last != NO_INDEX && list_legs(&search, last, legs);
}
