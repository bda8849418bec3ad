#include "planners/clearance/measure.h"

/* Runs are halved until they cost no more than SHORT. One that costs more than LONG may be of even clearance.
 */
#define SHORT 0.12
#define LONG 8

enum { MOST_HALVINGS = 48 };

double least_clearance(const terrain *terrain, double radius, chain line, budget *budget) {
    double least = terrain_near_point(terrain, line.points[0], INFINITY).distance;
    least = terrain_near_point(terrain, line.points[line.count - 1], least).distance;
    for (size_t i = 1; i < line.count && least > 0 && budget_ok_every(budget, 64, i); i++)
        least = terrain_near_run(terrain, line.points[i - 1], line.points[i], least).distance;
    return greater(least - radius, 0);
}

typedef struct {
    const terrain *terrain;
    double radius;
    budget *budget;
    size_t steps;
} quadrature;

typedef struct {
    vec2 at;
    double clearance;
    const region_edge *edge;
} probe;

/* The edge that was nearest close by bounds the search. An overlap counts as a very near miss. */
static probe probe_at(const quadrature *sum, vec2 at, const region_edge *likely) {
    nearness nearest = terrain_near_point(sum->terrain, at, likely ? edge_distance(likely, at) : INFINITY);
    return (probe){at, greater(nearest.distance - sum->radius, 1e-3 * sum->terrain->slack),
                   nearest.edge ? nearest.edge : likely};
}

/* The distance from one edge is convex along a run, so it bounds the clearance by its values at the ends. */
static bool is_even(const quadrature *sum, probe from, probe to) {
    double most = greater(from.clearance, edge_distance(from.edge, to.at) - sum->radius);
    return lesser(from.clearance, to.clearance) > 0.998 * most &&
           !terrain_near_run(sum->terrain, from.at, to.at, sum->radius + 0.998 * most).edge;
}

/* Simpson's rule. */
static double run_cost(quadrature *sum, probe from, probe to, int halvings) {
    double length = vec_distance(from.at, to.at);
    probe middle = probe_at(sum, vec_lerp(from.at, to.at, 0.5), from.edge);
    if (length > SHORT * middle.clearance && halvings > 0 && !budget_stopped(sum->budget) &&
        budget_ok_every(sum->budget, 256, sum->steps++) &&
        !(length > LONG * middle.clearance && is_even(sum, from, to)))
        return run_cost(sum, from, middle, halvings - 1) + run_cost(sum, middle, to, halvings - 1);
    return length * (1 / from.clearance + 4 / middle.clearance + 1 / to.clearance) / 6;
}

double clearance_cost(const terrain *terrain, double radius, chain line, budget *budget) {
    quadrature sum = {terrain, radius, budget};
    probe from = probe_at(&sum, line.points[0], NULL);
    double cost = 0;
    for (size_t i = 1; from.edge && i < line.count && budget_ok_every(budget, 256, i); i++) {
        probe to = probe_at(&sum, line.points[i], from.edge);
        cost += run_cost(&sum, from, to, MOST_HALVINGS);
        from = to;
    }
    return cost;
}
