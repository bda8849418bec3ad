#include "planners/single/marching/march.h"
#include "tests/unit/fixture.h"

SUITE(single_marching);

enum { SAMPLES = 250 };

static const char *const open_room = "{'boundary':[[0,0],[12,0],[12,12],[0,12]],'obstacles':[]}";
static const char *const walled_room =
    "{'boundary':[[0,0],[12,0],[12,12],[0,12]],'obstacles':[{'polygon':[[4,0],[5,0],[5,8],[4,8]]},"
    "{'circle':{'center':[8,7],'radius':1.5}}]}";
static const char *const robots[] = {"{'radius':0.2}",
                                     "{'radius':0.2,'drive':'dubins','turning_radius':0.4}"};
static const double start[] = {1, 1, 0}, end[] = {11, 3, 0};
static const target goal = {end};

/* Bellman and Ford, over the lists of arriving neighbours. */
static double *true_costs(disk_graph *graph, uint32_t source, bool to_source) {
    double *costs = arena_new(&test_arena, double, graph->cloud.count);
    for (size_t i = 0; i < graph->cloud.count; i++)
        costs[i] = i == source ? 0 : INFINITY;
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = 0; i < graph->cloud.count; i++) {
            const neighbour_list *near = disk_graph_neighbours(graph, i, true);
            for (const neighbour *from = near->items; from < near->items + near->count; from++) {
                double *later = &costs[to_source ? from->index : i],
                       sooner = costs[to_source ? i : from->index];
                changed |= sooner + from->distance < *later;
                *later = lesser(*later, sooner + from->distance);
            }
        }
    }
    return costs;
}

static disk_graph graph_of(search *search, query *query, const char *room, uint64_t seed) {
    *query = query_of(scene_of(room), "mplb", robots[seed % 2], "{}");
    query->seed = seed;
    cr_assert(search_open(search, BY_COST, query, start, &goal));
    disk_graph graph = disk_graph_make(search);
    cr_assert(disk_graph_next_round(&graph, SAMPLES / 2) && disk_graph_next_round(&graph, SAMPLES));
    cr_assert(graph.cloud.count == SAMPLES + 2 && graph.goals.count == 1);
    return graph;
}

Test(single_marching, bounds_are_exact_for_every_promising_vertex) {
    for (uint64_t seed = 1; seed <= 4; seed++) {
        search search;
        query query;
        disk_graph graph = graph_of(&search, &query, walled_room, seed);
        const double *come = true_costs(&graph, 0, false),
                     *go = true_costs(&graph, graph.goals.items[0], true);
        double limit = 1.2 * go[0], *to_go;
        size_t discarded = 0;
        cr_assert(isfinite(limit) && march_bounds(&graph, limit, &to_go));
        for (size_t i = 0; i < graph.cloud.count; i++) {
            cr_assert(come[i] + go[i] < limit - 1e-4 ? to_go[i] == go[i] : to_go[i] >= go[i], "vertex %zu",
                      i);
            discarded += isinf(to_go[i]) != 0;
        }
        cr_assert_gt(discarded, SAMPLES / 10);
        cr_assert_eq(search.space.motion_checks, 0);
        search_close(&search);
    }
}

/* Janson et al. prove this of FMT*. A wall is an obstacle to a car, so the robot is a disc. */
Test(single_marching, with_no_obstacle_it_finds_the_graphs_shortest_path) {
    for (uint64_t seed = 2; seed <= 8; seed += 2) {
        search search;
        query query;
        march_result found;
        disk_graph graph = graph_of(&search, &query, open_room, seed);
        cr_assert(march(&graph, NULL, INFINITY, &found));
        cr_assert_float_eq(found.cost, true_costs(&graph, 0, false)[graph.goals.items[0]], 1e-5);
        cr_assert_leq(search.space.motion_checks, SAMPLES + 1);
        cr_assert(march(&graph, NULL, found.cost * 0.999, &found));
        cr_assert_eq(found.goal, NO_INDEX);
        search_close(&search);
    }
}

Test(single_marching, mplb_tests_fewer_motions_than_fmt_for_about_its_cost) {
    for (uint64_t seed = 2; seed <= 8; seed += 2) {
        plan plans[2];
        for (size_t i = 0; i < 2; i++) {
            query query = query_of(scene_of(walled_room), i ? "mplb" : "fmt", robots[0], "{'samples':701}");
            query.seed = seed;
            query.simplify = false;
            plans[i] = plan_between(&query, (target){start}, goal);
            cr_assert(plans[i].status == PLAN_FOUND && plans[i].samples == 701);
        }
        cr_assert_lt(plans[1].motion_checks, plans[0].motion_checks);
        cr_assert_float_eq(plans[1].measure.cost / plans[0].measure.cost, 1, 0.02);
    }
}
