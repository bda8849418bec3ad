/* The clearance planner against closed forms, and against Dijkstra's algorithm on a grid. */
#include "base/heap.h"
#include "tests/unit/fixture.h"

SUITE(clearance);

enum { SEEDS = 6, SIZE = 12, NODES_A_METRE = 6, SIDE = SIZE * NODES_A_METRE + 1, STRIDE = 4 };

static double brute_clearance(const query *query, vec2 p) {
    double least = INFINITY;
    for (size_t layer = 0; layer < 2 && query->terrain.layers[layer]; layer++) {
        const region *region = query->terrain.layers[layer];
        for (const region_edge *edge = region->edges.items; edge < region->edges.items + region->edges.count;
             edge++)
            least = lesser(least, sqrt(segment_gap2(edge->a, edge->b, p)) - edge->radius);
    }
    return least - query->recipe.robot->radius;
}

/* By the midpoint rule, in steps of a twentieth of the clearance. */
static double brute_cost(const query *query, path way) {
    double cost = 0;
    for (size_t i = 1; i < way.count; i++) {
        vec2 from = way.items[i - 1].at, along = vec_unit(vec_sub(way.items[i].at, from));
        for (double left = vec_distance(from, way.items[i].at); left > 0;) {
            double step = lesser(left, brute_clearance(query, from) / 20);
            cost += step / brute_clearance(query, vec_step(from, along, step / 2));
            from = vec_step(from, along, step);
            left -= step;
        }
    }
    return cost;
}

/* Clearances at the nodes and halfway between them; 0 where the robot may not be. */
typedef double field[2 * SIDE][2 * SIDE];

static void fill_field(const query *query, field clear) {
    for (int x = 0; x < 2 * SIDE; x++) {
        for (int y = 0; y < 2 * SIDE; y++) {
            vec2 p = vec_scale((vec2){x, y}, 0.5 / NODES_A_METRE);
            double clearance = brute_clearance(query, p);
            clear[x][y] = clearance > query->recipe.robot->clearance + 0.02 &&
                                  !terrain_enclosing_layer(&query->terrain, p)
                              ? clearance
                              : 0;
        }
    }
}

/* By Simpson's rule, on steps that are short enough for it. */
static double grid_step(field clear, int x, int y, int dx, int dy) {
    if (x + dx < 0 || x + dx >= SIDE || y + dy < 0 || y + dy >= SIDE)
        return INFINITY;
    double a = clear[2 * x][2 * y], b = clear[2 * x + dx][2 * y + dy], c = clear[2 * (x + dx)][2 * (y + dy)];
    double length = sqrt(dx * dx + dy * dy) / NODES_A_METRE;
    return length < lesser(a, lesser(b, c)) ? length * (1 / a + 4 / b + 1 / c) / 6 : INFINITY;
}

static const double *grid_costs(field clear, uint32_t source) {
    double *costs = arena_new(&test_arena, double, SIDE *SIDE);
    for (int i = 0; i < SIDE * SIDE; i++)
        costs[i] = INFINITY;
    heap open = {0};
    heap_push(&test_arena, &open, costs[source] = 0, source);
    while (open.count > 0) {
        heap_entry at = heap_pop(&open);
        for (int i = 0; at.key == costs[at.item] && i < (2 * STRIDE + 1) * (2 * STRIDE + 1); i++) {
            int dx = i / (2 * STRIDE + 1) - STRIDE, dy = i % (2 * STRIDE + 1) - STRIDE,
                to = (int)at.item + dx * SIDE + dy;
            double cost = at.key + grid_step(clear, (int)at.item / SIDE, (int)at.item % SIDE, dx, dy);
            if (cost < INFINITY && cost < costs[to])
                heap_push(&test_arena, &open, costs[to] = cost, (uint32_t)to);
        }
    }
    return costs;
}

static spot node_spot(uint32_t node) {
    uint32_t x = node / SIDE, y = node % SIDE;
    return spot_at((double)x / NODES_A_METRE, (double)y / NODES_A_METRE);
}

static plan checked_plan(query *query, double epsilon, spot start, spot goal) {
    query->recipe.parameters[0] = epsilon;
    plan plan = plan_of(query, start, goal);
    cr_assert_eq(plan.status, PLAN_FOUND, "%g,%g to %g,%g: %s", start.pose.at.x, start.pose.at.y,
                 goal.pose.at.x, goal.pose.at.y, plan.reason);
    cr_assert_float_eq(plan.measure.cost, brute_cost(query, plan.path), 0.002 * plan.measure.cost + 1e-12);
    cr_assert_geq(plan.min_clearance, query->recipe.robot->clearance);
    return plan;
}

/* A way on the grid is a real one, so the least cost is no more than the grid's. */
static void assert_cheapest(query *query, uint64_t seed) {
    static field clear;
    fill_field(query, clear);
    rng rng = {seed};
    uint32_t source = 0;
    while (clear[source / SIDE * 2][source % SIDE * 2] < 0.3)
        source = rng_below(&rng, SIDE * SIDE);
    const double *costs = grid_costs(clear, source);
    for (int trip = 0; trip < 6;) {
        uint32_t goal = rng_below(&rng, SIDE * SIDE);
        if (costs[goal] == INFINITY)
            continue;
        double epsilon = trip++ % 3 ? 0.1 : 0.01;
        query->simplify = false;
        double plain = checked_plan(query, epsilon, node_spot(source), node_spot(goal)).measure.cost;
        query->simplify = true;
        double cost = checked_plan(query, epsilon, node_spot(source), node_spot(goal)).measure.cost;
        cr_assert_leq(cost, (1 + epsilon / 2) * costs[goal], "seed %lu, trip %d: %g times", seed, trip,
                      cost / costs[goal]);
        cr_assert_leq(cost, plain);
        cr_assert_leq(plain, (1 + epsilon) * cost + sqrt(epsilon), "seed %lu, trip %d: %g, %g", seed, trip,
                      plain, cost);
    }
}

static const char *const robots[] = {"{}", "{'radius':0.2}", "{'radius':0.1,'clearance':0.2}"};

Test(clearance, is_within_epsilon_of_a_grid_on_lattices) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        query query = query_of(lattice_scene(seed, SIZE, 7), "clearance", robots[seed % 3], "{}");
        assert_cheapest(&query, seed);
    }
}

/* The sides of circles make cells that are slivers. */
Test(clearance, is_so_among_round_closures) {
    for (uint64_t seed = 0; seed < SEEDS / 2; seed++) {
        query query = query_of(lattice_scene(seed, SIZE, 3), "clearance", robots[seed % 3], "{}");
        rng rng = {seed};
        const char *list = "{'wall':{'points':[[5,5],[7,6]],'thickness':0.1}}";
        for (int i = 0; i < 4; i++) {
            vec2 at = random_point(&rng, query.scene->extent);
            list = json_text("%s,{'circle':{'center':[%g,%g],'radius':%g}}", list, at.x, at.y,
                             rng_between(&rng, 0.02, 0.8));
        }
        query_avoid(&query, json_text("[%s]", list));
        assert_cheapest(&query, seed);
    }
}

#define HALL "'boundary':[[-100,0],[100,0],[100,200],[-100,200]]"

Test(clearance, follows_an_arc_over_a_wall_at_any_scale) {
    query query = query_of(scene_of("{" HALL "}"), "clearance", "{'radius':0.5}", "{}");
    for (int i = 0; i < 5; i++) {
        for (int j = 0; j < 5; j++) {
            double low = 1e-3 * pow(7, i), along = 1e-3 * pow(9, j);
            double least = acosh(1 + (along * along + low * low) / (4 * low * low));
            double cost =
                checked_plan(&query, 0.01, spot_at(0, 0.5 + low), spot_at(along, 0.5 + 2 * low)).measure.cost;
            cr_assert_float_eq(cost, least, 0.003 * least, "%g up and %g along", low, along);
        }
    }
}

Test(clearance, follows_a_spiral_the_nearer_way_round_a_speck) {
    const scene *scene = scene_of("{" HALL ",'obstacles':[{'polygon':[[0,100],[0.0001,100],[0,100.0001]]}]}");
    query query = query_of(scene, "clearance", "{}", "{}");
    for (int i = 0; i < 15; i++) {
        for (int j = 0; j < 3; j++) {
            double angle = 0.1 + 0.42 * i, far = pow(5, j);
            double least = hypot(angle_wrap(angle), log(far));
            double cost =
                checked_plan(&query, 0.01, spot_at(1, 100), spot_at(far * cos(angle), 100 + far * sin(angle)))
                    .measure.cost;
            cr_assert_float_eq(cost, least, 0.003 * least, "%g rad and %g times as far", angle, far);
        }
    }
}

/* Each side of the room cuts a sliver from the speck's cells. The way through the samples decides on which
 * side a path passes, so it must be near the least too. */
Test(clearance, does_not_overcharge_a_slope_across_slivers) {
    const char *ring = "[50,0]";
    for (int i = 1; i < 300; i++)
        ring = json_text("%s,[%.9f,%.9f]", ring, 50 * cos(i * M_PI / 150), 50 * sin(i * M_PI / 150));
    query query = query_of(
        scene_of(json_text("{'boundary':[%s],'obstacles':[{'polygon':[[0,0],[0.001,0],[0,0.001]]}]}", ring)),
        "clearance", "{}", "{}");
    query.simplify = false;
    cr_assert_leq(checked_plan(&query, 0.02, spot_at(1, 0), spot_at(-15, 3)).measure.cost,
                  1.01 * hypot(atan2(3, -15), log(hypot(15, 3))));
}

Test(clearance, spends_few_samples_on_a_corridor_of_any_cost) {
    const scene *scene = scene_of(
        "{'boundary':[[0,0],[5,0],[5,2],[105,2],[105,0],[110,0],[110,5],[105,5],[105,3],[5,3],[5,5],[0,5]]}");
    query query = query_of(scene, "clearance", "{'radius':0.4999}", "{}");
    plan plan = plan_of(&query, spot_at(2, 1), spot_at(108, 4));
    cr_assert_float_eq(plan.measure.cost, 1e6, 1e3);
    cr_assert_float_eq(plan.min_clearance, 1e-4, 5e-7);
    cr_assert(plan.samples < 20000 && plan.path.count < 1000, "%zu samples, %zu waypoints", plan.samples,
              plan.path.count);
}

Test(clearance, keeps_the_robots_own_clearance_even_where_less_would_be_cheaper) {
    const scene *scene = scene_of("{'boundary':[[0,0],[20,0],[20,30],[0,30]],'obstacles':["
                                  "{'polygon':[[9,0],[11,0],[10,4]]},{'polygon':[[10,5],[11,24],[9,24]]}]}");
    const double margins[] = {0, 0.4, 0.49999, 0.50001};
    for (size_t i = 0; i < COUNT_OF(margins); i++) {
        query query = query_of(scene, "clearance", json_text("{'clearance':%g}", margins[i]), "{}");
        plan plan = checked_plan(&query, 0.1, spot_at(7, 2), spot_at(13, 3));
        cr_assert_eq(plan.measure.length > 40, margins[i] > 0.5);
    }
}

Test(clearance, threads_aisles_that_leave_the_robots_own_clearance_and_no_more) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        query query =
            query_of(lattice_scene(seed, SIZE, 10), "clearance", "{'radius':0.3,'clearance':0.19999}", "{}");
        query.snap = SIZE;
        query.recipe.parameters[0] = 1;
        rng rng = {seed};
        for (int trip = 0; trip < 8; trip++) {
            plan plan = plan_of(&query, node_spot(rng_below(&rng, SIDE * SIDE)),
                                node_spot(rng_below(&rng, SIDE * SIDE)));
            cr_assert(plan.status == PLAN_NO_PATH ||
                          (plan.status == PLAN_FOUND && plan.min_clearance >= 0.19999),
                      "seed %lu, trip %d", seed, trip);
        }
    }
}

Test(clearance, fails_cleanly_wherever_memory_runs_out) {
    const char *const planners[] = {"voronoi", "clearance"};
    for (size_t i = 0; i < COUNT_OF(planners); i++) {
        query query = query_of(scene_of("{" HALL "}"), planners[i], "{}", "{}");
        bool planned = false;
        for (size_t limit = 4096; !planned; limit += limit / 16) {
            allowance allowed = {limit};
            budget budget = {.memory = &allowed};
            workspace work = {arena_make(&budget)};
            query.work = &work;
            query_avoid(&query, "[{'polygon':[[0,1],[5,50],[0,90]]}]");
            plan plan;
            refusal refusal;
            planned = trip_plan(&query, (target){(double[]){-20, 20, 0}}, (target){(double[]){20, 20, 0}},
                                &plan, &refusal);
            cr_assert(planned ? plan.status == PLAN_FOUND : budget.state == BUDGET_MEMORY);
            overlay_close((overlay *)query.overlay);
            workspace_free(&work);
            cr_assert_eq(allowed.used, 0);
        }
    }
}
