#include "planners/clearance/bounds.h"

#include "base/heap.h"

/* Off the ridges a cheapest path only ever bends down, so it is lowest at its ends and at passes between
 * obstacles. It stays level only round a corner, for at most half a turn, and is taken to gain at least this
 * height for each further unit of width. */
#define LEAST_CLIMB 0.2

/* For the same reason, a path that rises from an end is taken to have a clearance of at least this share of
 * its distance from there. */
#define LEAST_SPREAD 0.2

/* What a stretch of ridge adds to a way: its width, and no less than its cost. */
typedef struct {
    double width, cost;
} toll;

typedef struct {
    const crossing *crossing;
    double *heights; /* of the vertices; minus infinity where closed */
    toll *tolls;     /* of the cells; zeros until they are needed */
    bool climbing;   /* whether the values are heights, which a rising ridge holds down to its own */
    heap open;
} sweep;

/* Height over width is a convex curve, so it is no longer than its two tangents up to where they meet. */
static toll toll_along(const ridge *ridge, double from, double to, double rise, double inset) {
    vec2 chord = {ridge_width(ridge, from, to, inset), fabs(rise)};
    if (ridge->kind == RIDGE_OF_WALLS)
        return (toll){chord.x, vec_length(chord)};
    double sines[] = {ridge_slope(ridge, from), ridge_slope(ridge, to)};
    vec2 first = {sqrt(1 - sines[0] * sines[0]), sines[0]}, last = {sqrt(1 - sines[1] * sines[1]), sines[1]};
    return (toll){chord.x, greater(vec_length(chord),
                                   vec_dot(chord, vec_add(first, last)) / (1 + vec_dot(first, last)))};
}

static double weighed(toll own, toll weights) {
    return own.width * weights.width + own.cost * weights.cost;
}

static toll toll_of(const sweep *sweep, uint32_t cell) {
    const voronoi *diagram = sweep->crossing->diagram;
    if (sweep->tolls[cell].cost == 0) {
        ridge ridge = ridge_of(diagram, cell);
        double rise =
            sweep->heights[voronoi_end_vertex(diagram, cell)] - sweep->heights[diagram->cells[cell].vertex];
        sweep->tolls[cell] = sweep->tolls[diagram->cells[cell].twin] =
            toll_along(&ridge, 0, 1, rise, sweep->crossing->inset);
    }
    return sweep->tolls[cell];
}

static double *unreached(const sweep *sweep) {
    uint32_t count = sweep->crossing->diagram->vertex_count;
    double *values = arena_new(sweep->crossing->arena, double, count);
    for (uint32_t i = 0; values && i < count; i++)
        values[i] = INFINITY;
    return values;
}

static bool offer(sweep *sweep, double *values, uint32_t vertex, double before, double added) {
    double value = before + added;
    if (sweep->climbing && added < INFINITY && sweep->heights[vertex] > before - 1e-6)
        value = clamped(sweep->heights[vertex], before, value);
    if (value >= values[vertex])
        return true;
    values[vertex] = value;
    return heap_push(sweep->crossing->arena, &sweep->open, value, vertex);
}

/* The toll from the berth to an end of its ridge. */
static double toll_to(const sweep *sweep, const berth *berth, toll weights, size_t end, uint32_t *vertex) {
    const crossing *crossing = sweep->crossing;
    *vertex = end ? voronoi_end_vertex(crossing->diagram, berth->cell)
                  : crossing->diagram->cells[berth->cell].vertex;
    if (sweep->heights[*vertex] == -INFINITY)
        return INFINITY;
    ridge ridge = ridge_of(crossing->diagram, berth->cell);
    double top = height_of(crossing, ridge_at(&ridge, berth->share).radius);
    return weighed(
               toll_along(&ridge, berth->share, (double)end, sweep->heights[*vertex] - top, crossing->inset),
               weights) +
           weights.cost * fabs(top - height_of(crossing, berth->room.radius));
}

static bool offer_berth(sweep *sweep, double *values, const berth *berth, toll weights, double value) {
    for (size_t end = 0; end < 2; end++) {
        uint32_t vertex;
        double paid = toll_to(sweep, berth, weights, end, &vertex);
        if (!offer(sweep, values, vertex, value, paid))
            return false;
    }
    return true;
}

/* Dijkstra's algorithm, as far as `limit`, over the vertices that are finite in `allowed` if that is given.
 */
static bool spread(sweep *sweep, double *values, toll weights, double limit, const double *allowed) {
    const voronoi *diagram = sweep->crossing->diagram;
    for (size_t step = 0; sweep->open.count > 0; step++) {
        heap_entry at = heap_pop(&sweep->open);
        if (!budget_ok_every(sweep->crossing->arena->budget, 1024, step))
            return false;
        for (uint32_t i = diagram->first_leaving[at.item];
             at.key == values[at.item] && i < diagram->first_leaving[at.item + 1]; i++) {
            uint32_t cell = diagram->leaving[i], to = voronoi_end_vertex(diagram, cell);
            if (sweep->heights[to] == -INFINITY || values[to] <= at.key ||
                (allowed && allowed[to] == INFINITY))
                continue;
            double added = weighed(toll_of(sweep, cell), weights);
            if (at.key + added <= limit && !offer(sweep, values, to, at.key, added))
                return false;
        }
    }
    return true;
}

static double *spread_from(sweep *sweep, const berth *berth, toll weights, double limit) {
    double *values = unreached(sweep);
    return values && offer_berth(sweep, values, berth, weights, 0) &&
                   spread(sweep, values, weights, limit, NULL)
               ? values
               : NULL;
}

/* No less than the cost of the best way along the ridges. */
static double most_cost(sweep *sweep) {
    const berth *berths = sweep->crossing->berths;
    const double *paid = spread_from(sweep, &berths[0], (toll){0, 1}, INFINITY);
    double most = INFINITY;
    for (size_t end = 0; paid && end < 2; end++) {
        uint32_t vertex;
        double rest = toll_to(sweep, &berths[1], (toll){0, 1}, end, &vertex);
        most = lesser(most, paid[vertex] + rest);
    }
    return most * (1 + 1e-9);
}

/* Whether ridges lead on in two directions without falling. */
static bool is_pass(const sweep *sweep, uint32_t vertex) {
    const voronoi *diagram = sweep->crossing->diagram;
    size_t ways = 0;
    for (uint32_t i = diagram->first_leaving[vertex]; i < diagram->first_leaving[vertex + 1]; i++)
        ways +=
            sweep->heights[voronoi_end_vertex(diagram, diagram->leaving[i])] > sweep->heights[vertex] - 1e-6;
    return ways >= 2;
}

double height_above(const crossing *crossing, size_t end) {
    ridge ridge = ridge_of(crossing->diagram, crossing->berths[end].cell);
    return height_of(crossing, ridge_at(&ridge, crossing->berths[end].share).radius);
}

static bool lay_floors(sweep *sweep, bounds *bounds, const double *from_start, double most,
                       double worthwhile) {
    const crossing *crossing = sweep->crossing;
    const double *ends = bounds->end_heights;
    const double tops[] = {height_above(crossing, 0), height_above(crossing, 1)};
    double lowest = lesser(tops[0], tops[1]);
    for (uint32_t vertex = 0; vertex < crossing->diagram->vertex_count; vertex++) {
        double before = from_start[vertex], after = bounds->to_goal[vertex], height = sweep->heights[vertex];
        if (before + after > most)
            bounds->to_goal[vertex] = INFINITY;
        else if (is_pass(sweep, vertex) &&
                 hypot(before, height - ends[0]) + hypot(after, height - ends[1]) <= worthwhile) {
            lowest = lesser(lowest, height);
            if (!offer(sweep, bounds->floors, vertex, height, 0))
                return false;
        }
    }
    toll climb = {LEAST_CLIMB, 0};
    sweep->climbing = true;
    if (!offer_berth(sweep, bounds->floors, &crossing->berths[0], climb, tops[0]) ||
        !offer_berth(sweep, bounds->floors, &crossing->berths[1], climb, tops[1]) ||
        !spread(sweep, bounds->floors, climb, INFINITY, bounds->to_goal))
        return false;
    for (uint32_t vertex = 0; vertex < crossing->diagram->vertex_count; vertex++)
        bounds->floors[vertex] = greater(bounds->floors[vertex] - LEAST_CLIMB * M_PI, lowest);
    return true;
}

bool bounds_find(bounds *bounds, const crossing *crossing, double waste) {
    const voronoi *diagram = crossing->diagram;
    sweep sweep = {crossing, arena_new(crossing->arena, double, diagram->vertex_count),
                   arena_zeroed(crossing->arena, toll, diagram->cell_count)};
    if (!sweep.heights || !sweep.tolls)
        return false;
    for (uint32_t i = 0; i < diagram->vertex_count; i++)
        sweep.heights[i] = diagram->vertices[i].radius > crossing->pad
                               ? height_of(crossing, diagram->vertices[i].radius)
                               : -INFINITY;
    for (size_t end = 0; end < 2; end++)
        bounds->end_heights[end] = height_of(crossing, crossing->berths[end].room.radius);
    double most = most_cost(&sweep);
    const double *from_start = spread_from(&sweep, &crossing->berths[0], (toll){1, 0}, most);
    bounds->to_goal = spread_from(&sweep, &crossing->berths[1], (toll){1, 0}, most);
    bounds->floors = unreached(&sweep);
    return from_start && bounds->to_goal && bounds->floors && !budget_stopped(crossing->arena->budget) &&
           lay_floors(&sweep, bounds, from_start, most, most / (1 + waste));
}

double bounds_floor(const bounds *bounds, const crossing *crossing, double by_passes, vec2 a, vec2 b,
                    double bulge) {
    for (size_t end = 0; end < 2; end++) {
        double distance = sqrt(segment_gap2(a, b, crossing->berths[end].room.center)) - bulge;
        by_passes =
            lesser(by_passes, greater(bounds->end_heights[end], log(greater(LEAST_SPREAD * distance, 1e-9))));
    }
    return by_passes;
}
