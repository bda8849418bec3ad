/* Slabs and vertical lines against rational arithmetic and the swept check, and the funnel against brute
 * force. */
#include "geometry/funnel.h"
#include "planners/mms/shaft.h"
#include "tests/unit/fixture.h"

#include <gmp.h>

SUITE(mms_slab);

/* Raise it for a longer hunt. */
#define SEEDS 1

static point random_grid_point(rng *rng, double half) {
    return point_near(random_point(rng, box_grown((box2){{0, 0}, {0, 0}}, half)));
}

static void set_quadratic(mpq_t value, const int64_t c[3], int32_t tick) {
    mpq_t t, term;
    mpq_inits(t, term, NULL);
    mpq_set_si(t, tick, QUARTER_TICKS);
    mpq_canonicalize(t);
    mpq_set_si(value, 0, 1);
    for (int i = 2; i >= 0; i--) {
        mpq_set_si(term, c[i], 1);
        mpq_mul(value, value, t);
        mpq_add(value, value, term);
    }
    mpq_clears(t, term, NULL);
}

static int rational_order(const contact *a, const contact *b, int32_t tick) {
    mpq_t shares[2], divisor;
    mpq_inits(shares[0], shares[1], divisor, NULL);
    for (size_t i = 0; i < 2; i++) {
        set_quadratic(shares[i], (i ? b : a)->p, tick);
        set_quadratic(divisor, (i ? b : a)->q, tick);
        mpq_div(shares[i], shares[i], divisor);
    }
    int order = mpq_cmp(shares[1], shares[0]);
    mpq_clears(shares[0], shares[1], divisor, NULL);
    return (order > 0) - (order < 0);
}

static contact random_contact(rng *rng, segment rail) {
    point corner = random_grid_point(rng, GRID_HALF * 0.7), far = random_grid_point(rng, GRID_LIMIT);
    return rng_below(rng, 2)
               ? contact_of_corner(rail, corner, (segment){far, random_grid_point(rng, GRID_LIMIT)})
               : contact_of_side(rail, (segment){corner, random_grid_point(rng, GRID_HALF * 0.7)}, far);
}

Test(mms_slab, curves_are_ordered_exactly_even_one_unit_apart) {
    rng rng = {1};
    for (int i = 0; i < 3000 * SEEDS; i++) {
        segment rail = {random_grid_point(&rng, GRID_LIMIT), random_grid_point(&rng, GRID_LIMIT)};
        contact a = random_contact(&rng, rail), b = i % 3 ? a : random_contact(&rng, rail);
        b.p[rng_below(&rng, 3)] += (int64_t)rng_below(&rng, 3) - 1;
        int32_t tick = tick_near(rng_between(&rng, -2, 2));
        contact_value first = contact_at(&a, tick), second = contact_at(&b, tick);
        cr_assert_eq(contact_order(&first, &second), rational_order(&a, &b, tick));
    }
}

static int difference_sign(const contact *a, const contact *b, int32_t tick) {
    contact_value first = contact_at(a, tick), second = contact_at(b, tick);
    return contact_order(&first, &second) * ((first.q < 0) == (second.q < 0) ? 1 : -1);
}

Test(mms_slab, curves_change_order_only_where_they_meet) {
    enum { STEPS = 64, STEP = QUARTER_TICKS / STEPS };
    rng rng = {2};
    for (int i = 0; i < 500 * SEEDS; i++) {
        segment rail = {random_grid_point(&rng, GRID_LIMIT), random_grid_point(&rng, GRID_LIMIT)};
        contact a = random_contact(&rng, rail), b = random_contact(&rng, rail);
        double ticks[MOST_MEETINGS];
        size_t count = contact_meetings(&a, &b, -QUARTER_TICKS, QUARTER_TICKS, ticks), next = 0;
        for (int32_t from = -QUARTER_TICKS; from < QUARTER_TICKS; from += STEP) {
            size_t before = next;
            while (next < count && ticks[next] <= from + STEP)
                next++;
            cr_assert_eq((next - before) % 2,
                         difference_sign(&a, &b, from) != difference_sign(&a, &b, from + STEP));
        }
    }
}

static bool cell_holds(const shaft *shaft, slab_spot spot) {
    for (const trapezoid *piece = shaft->cell.items; piece < shaft->cell.items + shaft->cell.count; piece++)
        if (piece->first <= spot.tick && spot.tick <= piece->last &&
            trapezoid_spot(&shaft->slab, piece, spot.tick, 0).share <= spot.share &&
            spot.share <= trapezoid_spot(&shaft->slab, piece, spot.tick, 1).share)
            return true;
    return false;
}

/* All of the cell is free, and a walk of free steps from its seed never leaves it. */
static void check_cell(const shaft *shaft, rng *rng) {
    const survey *survey = shaft->survey;
    body wider = survey->robot->body;
    wider.pad += 0.005;
    for (const trapezoid *piece = shaft->cell.items; piece < shaft->cell.items + shaft->cell.count; piece++)
        for (int i = 0; i < 6; i++) {
            int32_t tick = i == 0   ? piece->first
                           : i == 1 ? piece->last
                                    : (int32_t)rng_between(rng, piece->first, piece->last);
            pose at = shaft_pose(shaft, trapezoid_spot(&shaft->slab, piece, tick, rng_below(rng, 3) / 2.0));
            cr_assert_eq(sweep_pose(&survey->terrain, &survey->robot->body, at, &test_arena), OWNER_NONE);
        }
    slab_spot at = {segment_share(shaft->rail[0], shaft->rail[1], shaft->from.pose.at), 0};
    for (int step = 0; step < 100; step++) {
        slab_spot next = {clamped(at.share + rng_between(rng, -0.2, 0.2), 0, 1),
                          (int32_t)clamped(at.tick + rng_between(rng, -0.1, 0.1) * QUARTER_TICKS,
                                           shaft->slab.first, shaft->slab.last)};
        pose ends[] = {shaft_pose(shaft, at), shaft_pose(shaft, next)};
        if (sweep_path(&survey->terrain, &wider, ends, 2, &test_arena).owner != OWNER_NONE)
            continue;
        cr_assert(cell_holds(shaft, next));
        at = next;
    }
}

/* Half of them line up with the lattice in place, heading and direction. Every fifth is a vertical line. */
static size_t check_random_cell(survey *survey, rng *rng, int index) {
    pose at = {random_point(rng, survey->effort->scene->extent), rng_between(rng, -M_PI, M_PI)};
    vec2 way = vec_scale(vec_heading(rng_between(rng, -M_PI, M_PI)), index % 5 ? 1.5 : 0);
    if (index % 2) {
        at = (pose){{round(4 * at.at.x) / 4, round(4 * at.at.y) / 4}, round(at.heading / M_PI_2) * M_PI_2};
        way = (vec2){round(way.x), round(way.y)};
    }
    if (sweep_pose(&survey->terrain, &survey->robot->body, at, &test_arena) != OWNER_NONE)
        return 0;
    shaft shaft;
    cr_assert(
        shaft_open(&shaft, survey, (station){at}, (shaft_bounds){vec_scale(way, -1), way, -1.2, M_PI_2}));
    check_cell(&shaft, rng);
    shaft_close(&shaft);
    return shaft.cell.count;
}

Test(mms_slab, a_cell_is_all_that_the_swept_check_reaches) {
    static const char *const robots[] = {
        "{'footprint': [[-1,-0.25],[1,-0.25],[1,0.25],[-1,0.25]]}",
        "{'footprint': [[0,0],[1,0],[1,0.25],[0.25,0.25],[0.25,0.75],[0,0.75]]}",
        "{'footprint': [[0.5,-0.25],[1.5,0],[0.5,0.25]], 'clearance': 0.05}",
    };
    size_t trapezoids = 0;
    for (uint64_t seed = 0; seed < 6 * SEEDS; seed++) {
        query query = query_of(lattice_scene(seed, 10, 8), "rrt", robots[seed % COUNT_OF(robots)], "{}");
        if (seed < 3)
            query_avoid(&query, "[{'circle': {'center': [5, 5], 'radius': 0.3}}]");
        effort effort = effort_start(query.scene, seed, &test_arena);
        survey survey;
        cr_assert(survey_open(&survey, NULL, query.recipe.robot, query.terrain, &effort));
        for (int i = 0; i < 50; i++)
            trapezoids += check_random_cell(&survey, &effort.rng, i);
        effort_end(&effort);
    }
    cr_assert_gt(trapezoids, 500);
}

enum { GATES = 12 };

/* Gate i is upright at x = i + 1. */
static bool passes_gates(const segment *gates, point from, point to) {
    for (int32_t x = from.x + 1; x < to.x; x++)
        if (orient(from, to, gates[x - 1].a) > 0 || orient(from, to, gates[x - 1].b) < 0)
            return false;
    return true;
}

static double shortest_through(const segment *gates, point from, point to) {
    point corners[2 * GATES + 2] = {from};
    double lengths[COUNT_OF(corners)] = {0};
    for (size_t i = 1; i < COUNT_OF(corners); i++) {
        corners[i] = i > 2 * GATES ? to : i % 2 ? gates[(i - 1) / 2].a : gates[(i - 1) / 2].b;
        lengths[i] = INFINITY;
        for (size_t j = 0; j < i; j++)
            if (corners[j].x < corners[i].x && passes_gates(gates, corners[j], corners[i]))
                lengths[i] = lesser(lengths[i], lengths[j] + point_distance(corners[j], corners[i]));
    }
    return lengths[2 * GATES + 1];
}

Test(mms_slab, the_funnel_finds_the_shortest_way) {
    rng rng = {3};
    for (int trial = 0; trial < 500 * SEEDS; trial++) {
        segment gates[GATES];
        for (int32_t i = 0; i < GATES; i++) {
            int32_t low = (int32_t)rng_below(&rng, 5);
            gates[i] = (segment){{i + 1, low}, {i + 1, low + 1 + (int32_t)rng_below(&rng, 4)}};
        }
        point from = {0, 3}, to = {GATES + 1, 2}, at = from;
        point_array bends = {0};
        cr_assert(funnel_on_grid(from, gates, GATES, to, &bends, &test_arena) &&
                  array_push(&test_arena, &bends, to));
        double length = 0;
        for (size_t i = 0; i < bends.count; at = bends.items[i++]) {
            cr_assert(passes_gates(gates, at, bends.items[i]));
            length += point_distance(at, bends.items[i]);
        }
        cr_assert_float_eq(length, shortest_through(gates, from, to), 1e-9);
    }
}
