#include "geometry/lanes.h"
#include "planners/sampled/map.h"
#include "tests/unit/rigid.h"

SUITE(sampled);

enum { VERTICES = 150 };

typedef double cost_table[VERTICES][VERTICES];

static query small_query(const char *planner, size_t robot, const char *more) {
    return query_of(scene_for(rigid_robots[robot], robot), planner, rigid_robots[robot],
                    json_text("{'samples': %d%s}", VERTICES, more));
}

/* By Floyd and Warshall. */
static cost_table *all_costs(const graph *graph) {
    cost_table *table = arena_new(&test_arena, cost_table, 1);
    for (uint32_t from = 0; from < VERTICES; from++) {
        for (uint32_t to = 0; to < VERTICES; to++)
            (*table)[from][to] = from == to ? 0 : INFINITY;
        for (uint32_t i = graph->first_arc[from]; i < graph->first_arc[from + 1]; i++)
            (*table)[from][graph->arcs[i].to] = graph->arcs[i].cost;
    }
    for (size_t via = 0; via < VERTICES; via++)
        for (size_t from = 0; from < VERTICES; from++)
            for (size_t to = 0; to < VERTICES; to++)
                (*table)[from][to] = lesser((*table)[from][to], (*table)[from][via] + (*table)[via][to]);
    return table;
}

Test(sampled, a_spanner_keeps_every_cost_within_its_stretch) {
    const size_t robots[] = {1, 5, 6, 10};
    for (size_t i = 0; i < 6 * COUNT_OF(robots); i++) {
        const double stretches[] = {1.2, 3, 3, 5, 7, 99}, stretch = stretches[i / 4];
        const sampled_map *dense = small_query("prm_star", robots[i % 4], "").map;
        const sampled_map *sparse =
            small_query(i / 4 < 2 ? "irs" : "srs", robots[i % 4], json_text(", 'stretch': %g", stretch)).map;
        cost_table *before = all_costs(&dense->graph), *after = all_costs(&sparse->graph);
        cr_assert_lt(sparse->graph.arc_count, dense->graph.arc_count, "case %zu", i);
        for (size_t cell = 0; cell < (size_t)VERTICES * VERTICES; cell++) {
            double was = (*before)[cell / VERTICES][cell % VERTICES],
                   is = (*after)[cell / VERTICES][cell % VERTICES];
            if (is < was * (1 - 1e-6) || is > was * stretch * (1 + 1e-6))
                cr_assert_fail("case %zu: %g became %g", i, was, is);
        }
    }
}

/* The edges that an overlay blocks become infinitely dear. */
static graph graph_among(const query *query, space *space) {
    const sampled_map *map = query->map;
    graph left = map->graph;
    left.arcs = arena_copy(&test_arena, left.arcs, left.arc_count, sizeof(arc));
    for (uint32_t from = 0; from < VERTICES; from++) {
        for (uint32_t i = left.first_arc[from]; i < left.first_arc[from + 1]; i++) {
            path steps = {.count = 0};
            cr_assert(path_push(&steps, space->robot, cloud_state(&map->vertices, from), &test_arena) &&
                      space_trace(space, steps.numbers, cloud_state(&map->vertices, left.arcs[i].to), &steps,
                                  &test_arena));
            left.arcs[i].cost = verdict_valid(trip_check(&query->terrain, space->robot, &steps, &test_arena))
                                    ? left.arcs[i].cost
                                    : INFINITY;
        }
    }
    return left;
}

/* The cost of the motion between an end and each vertex, for the neighbours that it is first joined to. */
static void ramp_costs(const sampled_map *map, space *space, const double *end, bool arriving,
                       double *costs) {
    neighbour_array near = {0};
    cr_assert(cloud_find(&map->vertices, space, end, (neighbourhood){map->neighbours, .arriving = arriving},
                         &near, &test_arena));
    for (size_t i = 0; i < VERTICES; i++)
        costs[i] = INFINITY;
    for (size_t i = 0; i < near.count; i++) {
        double *vertex = space_state_of(space, cloud_state(&map->vertices, near.items[i].index), &test_arena);
        if (space_admit(space, vertex) &&
            space_certify(space, arriving ? vertex : end, arriving ? end : vertex))
            costs[near.items[i].index] = near.items[i].distance;
    }
}

Test(sampled, a_query_gets_the_cheapest_way_on_the_roadmap_and_shortcuts_never_cost_more) {
    for (size_t trial = 0; trial < (size_t)2 * RIGID_ROBOTS; trial++) {
        query query = small_query("prm_star", trial / 2, "");
        if (trial % 2)
            query_avoid(&query, query.scene->dimension == 2
                                    ? "[{'circle': {'center': [6,6], 'radius': 1}}]"
                                    : "[{'sphere': {'center': [4,5,2], 'radius': 1}}]");
        space space;
        cr_assert(
            space_open(&space, query.recipe.robot, query.scene, query.terrain, query.weights, &test_arena));
        graph left = graph_among(&query, &space);
        cost_table *table = all_costs(&left);
        size_t compared = 0;
        for (rng rng = {trial}; compared < 5;) {
            const double *start = free_state(&space, &rng), *goal = free_state(&space, &rng);
            double entries[VERTICES], exits[VERTICES], least = INFINITY;
            ramp_costs(query.map, &space, start, false, entries);
            ramp_costs(query.map, &space, goal, true, exits);
            for (size_t cell = 0; cell < (size_t)VERTICES * VERTICES; cell++)
                least = lesser(least, entries[cell / VERTICES] + (*table)[cell / VERTICES][cell % VERTICES] +
                                          exits[cell % VERTICES]);
            if (least == INFINITY || space_certify(&space, start, goal))
                continue;
            for (int simplify = 0; simplify < 2; simplify++, compared++) {
                query.simplify = simplify;
                plan plan = plan_between(&query, (target){start}, (target){goal});
                cr_assert(plan.status == PLAN_FOUND && plan.measure.cost < least * (1 + 1e-5) &&
                              (simplify || plan.measure.cost > least * (1 - 1e-5)),
                          "trial %zu: %g, not %g", trial, plan.measure.cost, least);
            }
        }
    }
}

Test(sampled, contraction_keeps_edges_free_and_each_sample_within_the_drift) {
    const size_t robots[] = {0, 2, 8, 10, 11};
    for (size_t i = 0; i < COUNT_OF(robots); i++) {
        query query = small_query("rsec", robots[i], ", 'drift': 0.3");
        const sampled_map *dense = small_query("prm_star", robots[i], "").map, *sparse = query.map;
        space space;
        cr_assert(space_open_for(&space, &query));
        cr_assert_lt(sparse->graph.vertex_count, VERTICES * 0.9, "robot %zu", robots[i]);
        for (size_t j = 0; j < VERTICES; j++)
            cr_assert_leq(
                cloud_nearest(&sparse->vertices, &space, cloud_state(&dense->vertices, j), (neighbourhood){0})
                    .distance,
                0.3 * query.scene->diagonal + 1e-5);
        for (uint32_t from = 0; from < sparse->graph.vertex_count; from++)
            for (uint32_t j = sparse->graph.first_arc[from]; j < sparse->graph.first_arc[from + 1]; j++)
                cr_assert(space_certify(&space, cloud_state(&sparse->vertices, from),
                                        cloud_state(&sparse->vertices, sparse->graph.arcs[j].to)));
    }
}

Test(sampled, the_bytes_depend_on_neither_the_threads_nor_the_processor) {
    const char *const names[] = {"prm", "prm_star", "srs", "irs", "rsec"};
    bool wide = lanes_are_wide;
    for (size_t i = 0; i < 2 * COUNT_OF(names); i++) {
        query query = small_query(names[i / 2], i % 2 ? 10 : 2, "");
        query.recipe.parameters[0] = i == 6 ? 1500 : 400;
        roadmap built[2];
        for (unsigned pass = 0; pass < 2; pass++) {
            test_budget.threads = 1 + 2 * pass;
            lanes_are_wide = wide && pass;
            cr_assert(roadmap_build(&built[pass], query.scene, &query.recipe, &test_arena));
        }
        cr_assert(built[0].size == built[1].size &&
                      memcmp(built[0].bytes, built[1].bytes, built[0].size) == 0,
                  "case %zu", i);
    }
}

/* A turn that costs nothing still has a millionth of a motion, which moves the shortcuts by as much. */
Test(sampled, an_open_heading_is_the_planners_to_choose) {
    for (size_t robot = 0; robot < RIGID_ROBOTS; robot++) {
        query query = small_query("prm_star", robot, "");
        space space;
        cr_assert(
            space_open(&space, query.recipe.robot, query.scene, query.terrain, query.weights, &test_arena));
        double costs[2] = {0, 0};
        uint32_t open = robot_has_heading(robot_member(space.robot, 0));
        bool turns_cost = open && (query.weights.rotation > 0 || robot_is_car(space.robot));
        rng rng = {robot};
        for (int trip = 0; trip < 12; trip++) {
            target start = {free_state(&space, &rng)}, goal = {free_state(&space, &rng)};
            plan exact = plan_between(&query, start, goal),
                 any = plan_between(&query, start, (target){goal.at, open});
            costs[0] += exact.status == PLAN_FOUND && any.status == PLAN_FOUND ? exact.measure.cost : 0;
            costs[1] += exact.status == PLAN_FOUND && any.status == PLAN_FOUND ? any.measure.cost : 0;
        }
        cr_expect(costs[0] > 0 && (turns_cost ? costs[1] < costs[0] : fabs(costs[1] - costs[0]) < 1e-4),
                  "robot %zu: %.12g, %.12g", robot, costs[0], costs[1]);
    }
}
