#include "planners/single/trees/lbt.h"
#include "planners/single/trees/rrg.h"
#include "tests/unit/fixture.h"

SUITE(single_trees);

enum { VERTICES = 160 };

/* The last is directed. */
static const char *const robots[] = {
    "{'radius':0.2}", "{'footprint':[[-0.4,-0.2],[0.4,-0.2],[0.4,0.2],[-0.4,0.2]]}",
    "{'footprint':[[-0.3,-0.1],[0.3,-0.1],[0,0.2]],'drive':'differential','reverse':false}"};

typedef struct {
    query query;
    spot start, goal;
    target target;
} trial;

static spot free_spot(const query *query, rng *rng) {
    for (;;) {
        vec2 at = random_point(rng, query->scene->extent);
        spot made =
            spot_facing(at.x, at.y, robot_has_heading(query->recipe.robot) ? rng_between(rng, -3, 3) : 0);
        if (sweep_pose(&query->terrain, &query->recipe.robot->body, made.pose, &test_arena) == OWNER_NONE)
            return made;
    }
}

/* Every other trial leaves the goal's heading open. */
static const trial *trial_of(uint64_t seed, const char *planner, const char *parameters) {
    trial *made = arena_new(&test_arena, trial, 1);
    rng rng = {seed};
    made->query = query_of(lattice_scene(seed, 14, 9), planner, robots[seed % COUNT_OF(robots)], parameters);
    made->query.seed = seed;
    made->start = free_spot(&made->query, &rng);
    made->goal = free_spot(&made->query, &rng);
    made->goal.has_heading = seed % 2;
    made->target = target_of(&made->goal, made->query.recipe.robot);
    return made;
}

static void open_on(search *search, const trial *trial) {
    cr_assert(
        search_open(search, BY_COST, &trial->query, (const double *)&trial->start.pose, &trial->target));
}

/* Dijkstra's search, with no queue. */
static double *true_costs(const web *web, size_t count, bool certified_only) {
    double *costs = arena_new(&test_arena, double, count);
    bool *done = arena_zeroed(&test_arena, bool, count);
    for (size_t i = 0; i < count; i++)
        costs[i] = i ? INFINITY : 0;
    for (size_t round = 0; round < count; round++) {
        uint32_t next = NO_INDEX;
        for (uint32_t i = 0; i < count; i++)
            next = !done[i] && (next == NO_INDEX || costs[i] < costs[next]) ? i : next;
        done[next] = true;
        const arc_array *arcs = web_leaving(web, next);
        for (const arc *arc = arcs->items; arc < arcs->items + arcs->count; arc++)
            if (arc->certified || !certified_only)
                costs[arc->other] = lesser(costs[arc->other], costs[next] + arc->cost);
    }
    return costs;
}

static double least_at(const double *costs, const index_array *goals) {
    double least = INFINITY;
    for (size_t i = 0; i < goals->count; i++)
        least = lesser(least, costs[goals->items[i]]);
    return least;
}

/* Walks up the tree, and tests each motion again. */
static double walked_cost(const tree *tree, uint32_t vertex) {
    uint32_t parent = tree->parents.items[vertex];
    if (parent == NO_INDEX)
        return 0;
    cr_assert(tree_certify(tree, parent, vertex));
    return walked_cost(tree, parent) + tree_gap(tree, parent, tree_state(tree, vertex));
}

static void assert_same_newest(const tree *one, const tree *other) {
    cr_assert_eq(tree_newest(one), tree_newest(other));
    cr_assert_arr_eq(tree_state(one, tree_newest(one)), tree_state(other, tree_newest(other)), sizeof(pose));
}

static void assert_invariants(const lbt *lbt, const rrg *rrg, double epsilon) {
    size_t count = lbt->growth.tree.parents.count;
    const double *bounds = true_costs(&lbt->web, count, false), *best = true_costs(&rrg->web, count, true);
    for (uint32_t i = 0; i < count; i++) {
        double certified = walked_cost(&lbt->growth.tree, i);
        cr_assert_eq(lbt->bounds.marks.items[i].cost, bounds[i], "vertex %u", i);
        cr_assert_float_eq(lbt->certified.costs.items[i], certified, 1e-5);
        cr_assert_leq(bounds[i], best[i], "the lower bound of vertex %u", i);
        cr_assert_leq(certified, (1 + epsilon) * bounds[i] + 1e-5, "the approximation at vertex %u", i);
    }
    cr_assert_eq(lifelong_best_cost(&rrg->ways), least_at(best, &rrg->growth.goals));
}

static const double epsilons[] = {0, 0.03, 0.2, 1};

Test(single_trees, lbt_rrt_keeps_both_invariants_against_rrg) {
    for (uint64_t seed = 1; seed <= 12; seed++) {
        double epsilon = epsilons[seed % COUNT_OF(epsilons)];
        search own, other;
        lbt lbt;
        rrg rrg;
        open_on(&own, trial_of(seed, "lbt_rrt", json_text("{'samples':%d,'epsilon':%g}", VERTICES, epsilon)));
        open_on(&other, trial_of(seed, "rrg", json_text("{'samples':%d}", VERTICES)));
        cr_assert(lbt_open(&lbt, &own) && rrg_open(&rrg, &other));
        while (lbt_advance(&lbt)) {
            cr_assert(rrg_advance(&rrg));
            assert_same_newest(&lbt.growth.tree, &rrg.growth.tree);
            for (uint32_t i = 0; i <= own.samples; i++)
                cr_assert_leq(lbt.certified.costs.items[i],
                              (1 + epsilon) * lbt.bounds.marks.items[i].cost + 1e-9);
            if (own.samples % 40 == 0)
                assert_invariants(&lbt, &rrg, epsilon);
        }
        cr_assert_eq(own.samples, VERTICES);
        search_close(&own);
        search_close(&other);
    }
}

Test(single_trees, lazy_lbt_rrt_keeps_them_at_the_goal) {
    size_t solved = 0;
    for (uint64_t seed = 1; seed <= 12; seed++) {
        double epsilon = epsilons[seed % COUNT_OF(epsilons)];
        search own, other;
        lazy_lbt lbt;
        rrg rrg;
        open_on(&own, trial_of(seed, "lbt_rrt", json_text("{'samples':%d,'epsilon':%g}", VERTICES, epsilon)));
        open_on(&other, trial_of(seed, "rrg", json_text("{'samples':%d}", VERTICES)));
        cr_assert(lazy_lbt_open(&lbt, &own) && rrg_open(&rrg, &other));
        while (lazy_lbt_advance(&lbt)) {
            cr_assert(rrg_advance(&rrg));
            assert_same_newest(&lbt.growth.tree, &rrg.growth.tree);
            double bound = lifelong_best_cost(&lbt.bounds), certified = lifelong_best_cost(&lbt.certified);
            cr_assert_leq(bound, lifelong_best_cost(&rrg.ways));
            cr_assert_leq(certified, (1 + epsilon) * bound);
            if (!own.has_path)
                cr_assert_leq(own.space.motion_checks, other.space.motion_checks);
            if (own.samples % 20 != 0)
                continue;
            cr_assert_eq(bound, least_at(true_costs(&lbt.web, own.samples + 1, false), &lbt.growth.goals));
            cr_assert_eq(certified, least_at(true_costs(&lbt.web, own.samples + 1, true), &lbt.growth.goals));
        }
        solved += own.has_path;
        search_close(&own);
        search_close(&other);
    }
    cr_assert_geq(solved, 8);
}

static double raw_cost(uint64_t seed, const char *planner, const char *parameters) {
    const trial *trial = trial_of(seed, planner, parameters);
    query query = trial->query;
    query.simplify = false;
    plan planned = plan_of(&query, trial->start, trial->goal);
    return planned.status == PLAN_FOUND ? planned.measure.cost : INFINITY;
}

Test(single_trees, rrt_star_with_no_focus_lies_between_rrg_and_rrt) {
    size_t improved = 0;
    for (uint64_t seed = 1; seed <= 9; seed++) {
        double graph = raw_cost(seed, "rrg", "{'samples':200}");
        double star = raw_cost(seed, "rrt_star", "{'samples':200,'focus':0}");
        double plain = raw_cost(seed, "lbt_rrt", "{'samples':200,'epsilon':1e9}");
        cr_assert(graph <= star + 1e-4 && star <= plain + 1e-4, "seed %lu: %g, %g, %g", seed, graph, star,
                  plain);
        improved += star < 0.95 * plain;
    }
    cr_assert_geq(improved, 5);
}

Test(single_trees, a_focus_lowers_the_cost) {
    double focused = 0, uniform = 0;
    for (uint64_t seed = 1; seed <= 10; seed += 3) {
        double without = raw_cost(seed, "rrt_star", "{'samples':500,'focus':0}");
        uniform += isfinite(without) ? without : 0;
        focused += isfinite(without) ? raw_cost(seed, "rrt_star", "{'samples':500}") : 0;
    }
    cr_assert_lt(focused, uniform);
}
