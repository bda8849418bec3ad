/* The tether planner against brute force, on scenes where everything touches and lines up. */
#include "planners/tether/classes.h"
#include "tests/unit/test_tether_oracle.h"

ORACLE_SUITE(tether);

#define POINT "{}"
#define CART "{'footprint': [[-0.2,-0.35],[0.6,-0.35],[0.6,0.35],[-0.2,0.35]], 'drive': 'translate'}"
#define BOOM "{'footprint': [[-0.1,-0.1],[2.7,-0.1],[2.7,0.15],[-0.1,0.15]], 'drive': 'translate'}"
#define TOWED "{'footprint': [[0.45,0.15],[0.85,0.15],[0.85,0.7],[0.45,0.7]], 'drive': 'translate'}"

enum { SIZE = 13, SEEDS = 6, TRIPS = 40 };

/* What the trips of a test came to, to show that it tried each kind. */
static struct { size_t direct, lengthened, out_of_reach; } tally;

/* Posts and wedges on whole coordinates: small enough to leave islands, and close enough to touch. */
static const char *clutter(rng *rng, int count) {
    const char *list = "";
    for (int i = 0; i < count; i++) {
        uint32_t x = rng_below(rng, SIZE), y = rng_below(rng, SIZE);
        uint32_t right = x + 1 + rng_below(rng, 2), top = y + 1 + rng_below(rng, 2);
        const char *fourth = rng_below(rng, 3) ? json_text(",[%u,%u]", x, top) : "";
        list = json_text("%s%s{'polygon': [[%u,%u],[%u,%u],[%u,%u]%s]}", list, i ? "," : "", x, y, right, y,
                         right, top, fourth);
    }
    return json_text("[%s]", list);
}

static bool is_free(const terrain *terrain, const body *body, vec2 at) {
    return sweep_pose(terrain, body, (pose){at, 0}, &test_arena) == OWNER_NONE &&
           sweep_pose(terrain, &cable_body, (pose){at, 0}, &test_arena) == OWNER_NONE;
}

static vec2 free_place(const terrain *terrain, const body *body, rng *rng) {
    for (;;) {
        vec2 at = random_point(rng, (box2){{0, 0}, {SIZE, SIZE}});
        if (is_free(terrain, body, at))
            return at;
    }
}

static query cluttered_query(rng *rng, const char *robot, int closures, int graph_mb) {
    const scene *scene = scene_of(json_text("{'boundary': [[0,0],[%d,0],[%d,%d],[0,%d]], 'obstacles': %s}",
                                            SIZE, SIZE, SIZE, SIZE, clutter(rng, 11 - closures)));
    query open = {.scene = scene, .terrain = terrain_of(scene, NULL)};
    if (closures > 0)
        query_avoid(&open, clutter(rng, closures));
    vec2 base = free_place(&open.terrain, &robot_of(robot)->body, rng);
    query made = query_of(scene, "tether", robot,
                          json_text("{'base': [%.17g,%.17g], 'length': %g, 'graph_mb': %d}", base.x, base.y,
                                    rng_between(rng, 7, 15), graph_mb));
    made.overlay = open.overlay;
    made.terrain = open.terrain;
    return made;
}

/* A slack lay, which may stray beyond the cable's reach and pass where the robot cannot. */
static chain wander(const query *query, tether_oracle *oracle, rng *rng) {
    chain lay = {arena_new(&test_arena, vec2, 16), 1};
    lay.points[0] = oracle->base;
    size_t usable = 1;
    uint32_t word = 0;
    for (int tries = 0; tries < 30 && lay.count < 16; tries++) {
        vec2 last = lay.points[lay.count - 1],
             next = free_place(&query->terrain, &query->recipe.robot->body, rng);
        if (!oracle_sees(&oracle->cable.paths, last, next))
            continue;
        word = word_after(oracle, word, last, next);
        lay.points[lay.count++] = next;
        usable = oracle_taut_length(oracle, next, word) < oracle->limit - 1e-3 ? lay.count : usable;
    }
    return (chain){lay.points, usable};
}

static double chain_span(chain line) {
    double length = 0;
    for (size_t i = 1; i < line.count; i++)
        length += vec_distance(line.points[i - 1], line.points[i]);
    return length;
}

/* The planner's waypoints keep less room than the oracle's corners, and it cannot see from there. */
static void expect_true_cable(tether_oracle *oracle, uint32_t word, const plan *plan) {
    const path *path = &plan->path;
    for (size_t i = 1; i < path->count; i++)
        word = word_after(oracle, word, path->items[i - 1].at, path->items[i].at);
    vec2 goal = path->items[path->count - 1].at;
    cr_assert(vec_equal(plan->cable.points[0], oracle->base));
    cr_assert(vec_equal(plan->cable.points[plan->cable.count - 1], goal));
    cr_assert_eq(word_of(oracle, 0, plan->cable), word);
    cr_assert_float_eq(chain_span(plan->cable), oracle_taut_length(oracle, goal, word), 1e-4);
}

/* Trips start in turn from a slack lay, and from the taut one that the last trip left. */
static void expect_as_brute_force(query query, rng *rng, uint64_t seed) {
    tether_oracle oracle = tether_oracle_of(&query);
    for (int trip = 0; trip < TRIPS; trip++) {
        query.cable = trip % 4 == 0 ? wander(&query, &oracle, rng) : query.cable;
        vec2 start = query.cable.points[query.cable.count - 1];
        vec2 goal = free_place(&query.terrain, &query.recipe.robot->body, rng);
        uint32_t word = word_of(&oracle, 0, query.cable);
        double best = oracle_optimum(&oracle, start, word, goal);
        plan plan = plan_of(&query, spot_at(start.x, start.y), spot_at(goal.x, goal.y));
        cr_assert_eq(plan.status, isinf(best) ? PLAN_NO_PATH : PLAN_FOUND,
                     "seed %lu, trip %d: status %d for %g", seed, trip, plan.status, best);
        tally.out_of_reach += isinf(best);
        if (isinf(best))
            continue;
        cr_assert_float_eq(plan.measure.length, best, 1e-4, "seed %lu, trip %d: %.9g, not %.9g", seed, trip,
                           plan.measure.length, best);
        expect_true_cable(&oracle, word, &plan);
        ++*(best > oracle_length(&oracle.robot.paths, start, goal) + 1e-3 ? &tally.lengthened
                                                                          : &tally.direct);
        query.cable = plan.cable;
    }
}

/* Half of the seeds store the graph, and half unfold it as they go. */
static void try_seeds(const char *robot, int closures, uint64_t first) {
    for (uint64_t seed = first; seed < first + SEEDS; seed++) {
        rng rng = {seed};
        query query = cluttered_query(&rng, robot, closures, seed % 2 ? 16 : 0);
        cr_assert_eq(classes_are_stored(&((const tether_map *)query.map)->classes), seed % 2);
        expect_as_brute_force(query, &rng, seed);
    }
    cr_assert(tally.direct >= 10 && tally.lengthened >= 10 && tally.out_of_reach >= 3, "%zu, %zu, %zu",
              tally.direct, tally.lengthened, tally.out_of_reach);
}

Test(tether, a_point_gets_what_brute_force_gets) {
    try_seeds(POINT, 0, 0);
}

Test(tether, a_footprint_gets_what_brute_force_gets) {
    try_seeds(CART, 0, 1000);
}

/* Its origin swings far out round each obstacle, and so wraps the cable round others that it then leaves. */
Test(tether, a_long_boom_gets_what_brute_force_gets) {
    try_seeds(BOOM, 0, 5012);
}

Test(tether, a_footprint_that_does_not_hold_its_origin_keeps_that_free_too) {
    try_seeds(TOWED, 0, 2000);
}

Test(tether, closures_hold_for_a_point_and_its_cable) {
    try_seeds(POINT, 2, 3000);
}

Test(tether, closures_hold_for_a_footprint_and_its_cable) {
    try_seeds(CART, 1, 4000);
}
