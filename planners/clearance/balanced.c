/* The clearance planner's line: the cheapest way through the samples, drawn in straight runs and relaxed. */
#include "planners/clearance/measure.h"
#include "planners/clearance/plan.h"
#include "planners/clearance/relax.h"
#include "planners/clearance/search.h"

/* The cost of the runs in which a curve is drawn, and that beyond which a step along a ridge is pinned. */
#define RUN_COST 0.15
#define PINNED_COST 2

enum { MOST_HALVINGS = 30 };

/* From one sample to the next. Its own cell's frame has the foot of `from` at the origin. */
typedef struct {
    const crossing *crossing;
    knot_array *knots;
    double tolerance; /* the share of the clearance by which a run may stray from a pinned curve */
    enum { CURVE_SPOKE, CURVE_RIDGE, CURVE_ARC, CURVE_SPIRAL } kind;
    bool pinned;
    const sample *from, *to;
    vec2 ends[2];
    ridge ridge;
    vec2 foot, spoke;
    double apart; /* along the cell; negative against it */
} curve;

/* A point of the curve, with its clearance. */
static disc curve_at(const curve *curve, double share) {
    double inset = curve->crossing->inset, first = curve->from->clearance, last = curve->to->clearance;
    if (curve->kind == CURVE_RIDGE) {
        disc room =
            ridge_at(&curve->ridge, curve->from->share + share * (curve->to->share - curve->from->share));
        return (disc){room.center, room.radius - inset};
    }
    if (curve->kind == CURVE_SPOKE)
        return (disc){vec_lerp(curve->ends[0], curve->ends[1], share), first + share * (last - first)};
    double along = share * curve->apart;
    if (curve->kind == CURVE_SPIRAL) {
        double clearance = first * pow(last / first, share);
        return (disc){vec_step(curve->foot, vec_turn(curve->spoke, vec_heading(-along)), clearance + inset),
                      clearance};
    }
    double clearance =
        sqrt((1 - share) * first * first + share * last * last + along * (curve->apart - along));
    return (disc){
        vec_step(vec_step(curve->foot, vec_right(curve->spoke), along), curve->spoke, clearance + inset),
        clearance};
}

static bool draw_curve(const curve *curve, double from, double to, disc first, disc last, int halvings) {
    double least = lesser(first.radius, last.radius), middle = (from + to) / 2;
    if (halvings > 0 && vec_distance(first.center, last.center) > RUN_COST * least) {
        disc between = curve_at(curve, middle);
        if (!curve->pinned ||
            sqrt(segment_gap2(first.center, last.center, between.center)) > curve->tolerance * least)
            return draw_curve(curve, from, middle, first, between, halvings - 1) &&
                   draw_curve(curve, middle, to, between, last, halvings - 1);
    }
    const crossing *crossing = curve->crossing;
    return budget_ok_every(crossing->arena->budget, 1024, curve->knots->count) &&
           array_push(crossing->arena, curve->knots,
                      (knot){crossing_metres(crossing, last.center), last.radius / crossing->map->frame.scale,
                             curve->pinned});
}

static bool draw_link(const sampling *sampling, uint32_t index, curve curve) {
    const voronoi *diagram = sampling->crossing->diagram;
    curve.to = &sampling->samples.items[index];
    curve.from = &sampling->samples.items[curve.to->parent];
    curve.ends[0] = sampling_position(sampling, curve.to->parent);
    curve.ends[1] = sampling_position(sampling, index);
    const row *row = &sampling->rows.items[curve.to->row];
    uint32_t cell = curve.to->via;
    if (curve.to->cost - curve.from->cost < 1e-9)
        return true;
    if (cell != NO_INDEX) {
        uint32_t site = diagram->cells[cell].site;
        curve.kind = site_is_corner(site) ? CURVE_SPIRAL : CURVE_ARC;
        curve.foot = voronoi_foot(diagram, site, curve.ends[0]);
        curve.spoke = vec_unit(vec_sub(curve.ends[0], curve.foot));
        curve.apart =
            voronoi_along(diagram, cell, curve.ends[1]) - voronoi_along(diagram, cell, curve.ends[0]);
    } else if (row->kind == ROW_RIDGE && curve.from->row == curve.to->row) {
        curve.kind = CURVE_RIDGE;
        curve.ridge = ridge_of(diagram, row->cell);
        curve.pinned = curve.to->cost - curve.from->cost > PINNED_COST;
    }
    return draw_curve(&curve, 0, 1, (disc){curve.ends[0], curve.from->clearance},
                      (disc){curve.ends[1], curve.to->clearance}, MOST_HALVINGS);
}

static bool add_end(const crossing *crossing, size_t end, knot_array *knots) {
    const query *query = crossing->query;
    vec2 at = crossing->ends[end];
    return array_push(
        crossing->arena, knots,
        (knot){at, terrain_near_point(&query->terrain, at, INFINITY).distance - query->recipe.robot->radius});
}

static bool draw_way(const sampling *sampling, uint32_t goal, double tolerance, knot_array *knots) {
    const crossing *crossing = sampling->crossing;
    const berth *start = &crossing->berths[0];
    index_array way = {0};
    for (uint32_t i = goal; sampling->samples.items[i].parent != NO_INDEX;
         i = sampling->samples.items[i].parent)
        if (!array_push(crossing->arena, &way, i))
            return false;
    knot entry = {crossing_entry(crossing, 0),
                  (start->room.radius - crossing->inset) / crossing->map->frame.scale};
    if (!add_end(crossing, 0, knots) || (start->moved && !array_push(crossing->arena, knots, entry)))
        return false;
    while (way.count > 0)
        if (!draw_link(sampling, way.items[--way.count], (curve){crossing, knots, tolerance}))
            return false;
    knots->count -= knots->count > 1 && !crossing->berths[1].moved;
    return add_end(crossing, 1, knots);
}

/* Makes the knots the line, if they are cheaper. */
static bool consider(const crossing *crossing, const knot_array *knots, double tolerance, vec2_array *line,
                     double *least) {
    const query *query = crossing->query;
    vec2_array made = {0};
    if (knots_thin(knots, tolerance, &made, crossing->arena) &&
        crossing_keep_clear(crossing, &made, crossing->pad)) {
        double cost = clearance_cost(&query->terrain, query->recipe.robot->radius,
                                     (chain){made.items, made.count}, crossing->arena->budget);
        *line = cost < *least ? made : *line;
        *least = lesser(cost, *least);
    }
    return !budget_stopped(crossing->arena->budget);
}

/* The search may waste a quarter of epsilon to be quicker, and drawing in few runs a twentieth. */
bool balanced_line(const crossing *crossing, vec2_array *line, plan *result) {
    double epsilon = crossing->query->recipe.parameters[EPSILON], tolerance = lesser(epsilon / 20, 0.005),
           least = INFINITY;
    sampling sampling;
    if (!sampling_open(&sampling, crossing, epsilon))
        return false;
    uint32_t goal = samples_search(&sampling, 1 + epsilon / 4);
    result->samples += sampling.samples.count;
    if (goal == NO_INDEX)
        return !budget_stopped(crossing->arena->budget);
    knot_array knots = {0};
    return draw_way(&sampling, goal, tolerance, &knots) &&
           consider(crossing, &knots, tolerance, line, &least) &&
           (!crossing->query->simplify ||
            (knots_relax(crossing, epsilon, &knots) && consider(crossing, &knots, tolerance, line, &least)));
}
