/* The voronoi planner against GEOS: a clearance can be kept just if the area, shrunk by it, joins the ends.
 */
#include "tests/unit/oracle.h"

ORACLE_SUITE(voronoi);

enum { SEEDS = 10 };

static GEOSGeometry *point_at(vec2 p) {
    return oracle_keep(GEOSGeom_createPointFromXY(p.x, p.y));
}

static double distance_between(const GEOSGeometry *a, const GEOSGeometry *b) {
    double distance;
    cr_assert(GEOSDistance(a, b, &distance));
    return distance;
}

static bool joined_within(const GEOSGeometry *area, double depth, vec2 start, vec2 goal) {
    const GEOSGeometry *inner = oracle_keep(GEOSBuffer(area, -depth, 24));
    for (int i = 0; i < GEOSGetNumGeometries(inner); i++)
        if (GEOSIntersects(GEOSGetGeometryN(inner, i), point_at(start)) &&
            GEOSIntersects(GEOSGetGeometryN(inner, i), point_at(goal)))
            return true;
    return false;
}

static GEOSGeometry *line_of(path way) {
    GEOSCoordSequence *points = GEOSCoordSeq_create((unsigned)way.count, 2);
    for (unsigned i = 0; i < way.count; i++)
        GEOSCoordSeq_setXY(points, i, way.items[i].at.x, way.items[i].at.y);
    return oracle_keep(GEOSGeom_createLineString(points));
}

/* Often on the half lattice, so on ridges and spokes. */
static vec2 place_within(const GEOSGeometry *inner, rng *rng, box2 extent) {
    cr_assert_not(GEOSisEmpty(inner));
    for (;;) {
        vec2 p = random_point(rng, extent);
        p = rng_below(rng, 2) ? p : (vec2){round(2 * p.x) / 2, round(2 * p.y) / 2};
        if (GEOSIntersects(inner, point_at(p)))
            return p;
    }
}

static void assert_safest(query *query, uint64_t seed) {
    const GEOSGeometry *area = oracle_free_space(query->scene, query->overlay),
                       *walls = oracle_keep(GEOSBoundary(area));
    const robot *robot = query->recipe.robot;
    rng rng = {seed};
    for (int trip = 0; trip < 6; trip++) {
        const GEOSGeometry *inner =
            oracle_keep(GEOSBuffer(area, -robot->body.pad - (trip % 3 ? 0.55 : 0.01), 8));
        vec2 start = place_within(inner, &rng, query->scene->extent),
             goal = place_within(inner, &rng, query->scene->extent);
        query->simplify = false;
        plan plain = plan_of(query, spot_at(start.x, start.y), spot_at(goal.x, goal.y));
        query->simplify = true;
        plan taut = plan_of(query, spot_at(start.x, start.y), spot_at(goal.x, goal.y));
        if (taut.status != PLAN_FOUND || vec_equal(start, goal)) {
            cr_assert(vec_equal(start, goal) || (taut.status == PLAN_NO_PATH &&
                                                 !joined_within(area, robot->body.pad + 1e-3, start, goal)),
                      "seed %lu, trip %d", seed, trip);
            continue;
        }
        double least = distance_between(walls, line_of(taut.path)) - robot->radius;
        cr_assert_float_eq(taut.min_clearance, least, 1e-9);
        cr_assert_not(joined_within(area, robot->radius + 1.004 * least + 1e-3, start, goal),
                      "seed %lu, trip %d: %g", seed, trip, least);
        cr_assert_float_eq(plain.min_clearance, least, 0.002 * least, "seed %lu, trip %d", seed, trip);
        cr_assert_leq(taut.measure.length, plain.measure.length * (1 + 1e-9), "seed %lu, trip %d", seed,
                      trip);
    }
}

static const char *const robots[] = {"{}", "{'radius':0.3}", "{'radius':0.1,'clearance':0.15}"};

Test(voronoi, keeps_the_greatest_least_clearance_on_lattices) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        query query = query_of(lattice_scene(seed, 18, 18), "voronoi", robots[seed % 3], "{}");
        assert_safest(&query, seed);
    }
}

Test(voronoi, keeps_it_among_closures) {
    for (uint64_t seed = 0; seed < SEEDS / 2; seed++) {
        query query = query_of(lattice_scene(seed, 18, 10), "voronoi", robots[seed % 3], "{}");
        query_avoid(&query, "[{'polygon':[[8,2],[9,2],[9,13],[8,13]]},{'polygon':[[3,9],[6,8],[4,11]]}]");
        assert_safest(&query, seed);
    }
}

#define ROOM "'boundary':[[0,0],[20,0],[20,10],[0,10]]"
#define WALL_UP_TO_8 "{" ROOM ",'obstacles':[{'polygon':[[9,0],[11,0],[11,8],[9,8]]}]}"

Test(voronoi, takes_the_shortest_line_that_keeps_the_clearance) {
    query query = query_of(scene_of(WALL_UP_TO_8), "voronoi", "{}", "{}");
    plan plan = plan_of(&query, spot_at(5, 4), spot_at(15, 4));
    double shortest = 2 + 2 * (sqrt(31) + M_PI / 4 + asin(1 / sqrt(32)));
    cr_assert_float_eq(plan.min_clearance, 1, 1e-3);
    cr_assert_float_eq(plan.measure.length, shortest, 2e-3 * shortest);
    cr_assert_eq(plan_of(&query, spot_at(2, 2), spot_at(7, 7)).path.count, 2);
}

Test(voronoi, turns_close_round_a_tip_that_an_end_stands_beside) {
    query query = query_of(scene_of(WALL_UP_TO_8), "voronoi", "{}", "{}");
    for (int i = 16; i < 32; i++) {
        double angle = i / 10.0;
        const spot ends[] = {spot_at(9 + 0.2 * cos(angle), 8 + 0.2 * sin(angle)), spot_at(12, 5)};
        double shortest = 0.2 * (angle - M_PI / 2) + 2 + 0.2 * (atan(3) + asin(0.2 / sqrt(10))) + sqrt(9.96);
        for (size_t first = 0; first < 2; first++)
            cr_assert_float_eq(plan_of(&query, ends[first], ends[!first]).measure.length, shortest, 0.02);
    }
}

Test(voronoi, is_about_as_short_one_way_as_the_other) {
    query query =
        query_of(scene_of("{" ROOM ",'obstacles':[{'wall':{'points':[[6,4],[12,10]],'thickness':0.2}}]}"),
                 "voronoi", "{}", "{}");
    for (int i = 240; i < 550; i++) {
        double angle = i / 100.0;
        spot near = spot_at(6 + 0.3 * cos(angle), 4 + 0.3 * sin(angle)), far = spot_at(6, 7);
        cr_assert_float_eq(plan_of(&query, near, far).measure.length,
                           plan_of(&query, far, near).measure.length, 0.02);
    }
}

Test(voronoi, serves_ends_that_touch) {
    const char *layout =
        "{" ROOM
        ",'obstacles':[{'polygon':[[9,0],[11,0],[11,8],[9,8]]},{'circle':{'center':[15,5],'radius':1}}]}";
    for (int tenths = 0; tenths <= 5; tenths += 5) {
        double r = tenths / 10.0;
        query query = query_of(scene_of(layout), "voronoi", json_text("{'radius':%g}", r), "{}");
        const spot ends[] = {spot_at(r, r), spot_at(9 - r, 3), spot_at(11 + r, r), spot_at(9, 8 + r),
                             spot_at(15 + (1 + r) * cos(1), 5 + (1 + r) * sin(1))};
        for (size_t i = 0; i < 2 * COUNT_OF(ends) * COUNT_OF(ends); i++) {
            query.simplify = i % 2;
            plan plan = plan_of(&query, ends[i / 2 % COUNT_OF(ends)], ends[i / 2 / COUNT_OF(ends)]);
            cr_assert(plan.status == PLAN_FOUND && plan.min_clearance < 1e-6, "radius %g, trip %zu", r, i);
            cr_assert(!query.simplify || plan.path.count < 60, "radius %g, trip %zu: %zu waypoints", r, i,
                      plan.path.count);
        }
    }
}

Test(voronoi, squeezes_a_disc_between_a_corner_and_a_wall) {
    const scene *scene = scene_of("{" ROOM ",'obstacles':[{'polygon':[[8,0],[13,0],[10,8]]}]}");
    for (int digits = 1; digits <= 4; digits++) {
        double spare = pow(10, -digits);
        query query = query_of(scene, "voronoi", json_text("{'radius':%.17g}", 1 - spare), "{}");
        cr_assert_float_eq(plan_of(&query, spot_at(4, 3), spot_at(17, 3)).min_clearance, spare,
                           0.005 * spare);
    }
    query query = query_of(scene, "voronoi", "{'radius':1.00001}", "{}");
    cr_assert_eq(plan_of(&query, spot_at(4, 3), spot_at(17, 3)).status, PLAN_NO_PATH);
}
