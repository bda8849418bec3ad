/* The tiling's edges and stored sweeps, against the final check wherever they are placed; and its trips. */
#include "planners/linkage/stance.h"
#include "planners/linkage/swing.h"
#include "planners/spaces/space.h"
#include "planners/tiling/surroundings.h"
#include "tests/unit/fixture.h"

SUITE(tiling);

static const char *const chains[] = {
    "{'chain': {'links': [0.5, 0.5, 0.5, 0.5, 0.5, 0.5]}}",
    "{'chain': {'links': [0.3, 0.9, 0.05, 0.6, 0.3, 0.3, 0.4, 0.2, 0.2]}, 'clearance': 0.1}",
    "{'chain': {'links': [0.4, 0.4, 0.6, 0.4, 0.2, 0.4, 0.4, 0.4], 'closed': true}}",
    "{'chain': {'links': [0.7, 0.7, 0.7, 0.7, 0.7], 'anchor': {'joint': 2, 'at': [6.1, 5.7]}}}",
    "{'chain': {'links': [1, 1, 1, 1, 1], 'closed': true, 'anchor': {'joint': 3, 'at': [6.1, 5.7]}}}",
    "{'chain': {'links': [1]}}",
    "{'chain': {'links': [0.6, 0.6, 0.6], 'closed': true}}",
};

static query small_query(const scene *scene, const char *chain) {
    return query_of(scene, "tiling", json_text("%s", chain), json_text("{'samples': 200}"));
}

static const scene *empty_room(void) {
    return scene_of(json_text("{'boundary': [[-9,-9], [21,-9], [21,21], [-9,21]]}"));
}

/* A random shape, placed at random. */
static facing place_shape(const query *query, rng *rng, double *joints) {
    const tiling_map *map = query->map;
    const linkage *linkage = &query->recipe.robot->linkage;
    facing own = {rng_below(rng, (uint32_t)map->count), rng_below(rng, 2),
                  vec_heading(rng_between(rng, -4, 4))};
    vec2 at = linkage->anchored ? linkage->anchor_at : random_point(rng, (box2){{0, 0}, {12, 12}});
    facing_lay(map, linkage, own, linkage->anchor, at, joints);
    return own;
}

static move any_move(const query *query, facing from, rng *rng) {
    const tiling_map *map = query->map;
    const linkage *linkage = &query->recipe.robot->linkage;
    size_t edge = rng_below(rng, (uint32_t)shape_degree(&map->edges[from.shape]));
    return (move){edge, linkage->anchored ? linkage->anchor : rng_below(rng, (uint32_t)map->joint_count)};
}

static path trace_move(const query *query, facing from, const double *joints, move move) {
    const robot *robot = query->recipe.robot;
    double end[MOST_WIDTH];
    facing_lay(query->map, &robot->linkage, facing_after(query->map, from, move.edge), move.pivot,
               joint_at(joints, move.pivot), end);
    swing motion;
    swing_make(&motion, &robot->linkage, joints, end);
    path steps = {.count = 0};
    cr_assert(path_push(&steps, robot, joints, &test_arena) &&
              swing_trace(&motion, robot, &steps, &test_arena));
    return steps;
}

static vec2 stored_shift(const tiling_map *map, facing from, move move, size_t joint) {
    const joint_sweeps *sweeps = map->sweeps + from.shape * map->joint_count;
    int32_t own = sweeps[joint].of[move.edge], held = sweeps[move.pivot].of[move.edge];
    vec2 shift = {sweep_x(own) - sweep_x(held), sweep_y(own) - sweep_y(held)};
    return vec_scale(facing_apply(from, shift), map->edges[from.shape].unit);
}

static void assert_within_sweep(const query *query, facing from, move move, const path *steps) {
    const tiling_map *map = query->map;
    const joint_sweeps *sweeps = map->sweeps + from.shape * map->joint_count;
    double excess = -1;
    for (size_t i = 0; i < map->joint_count; i++) {
        int bulge = sweep_bulge(sweeps[i].of[move.edge]) + sweep_bulge(sweeps[move.pivot].of[move.edge]);
        for (size_t step = 0; bulge < MOST_BULGE && step < steps->count; step++) {
            vec2 chord = vec_step(joint_at(steps->numbers, i), stored_shift(map, from, move, i),
                                  (double)step / (double)(steps->count - 1));
            excess =
                greater(excess, vec_distance(chord, joint_at(path_at(steps, query->recipe.robot, step), i)) -
                                    (double)bulge * map->edges[from.shape].unit);
        }
    }
    cr_assert_leq(excess, 0);
}

Test(tiling, an_edge_is_free_of_itself_and_within_its_sweep_wherever_it_is_placed) {
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        query query = small_query(empty_room(), chains[i]);
        rng rng = {i};
        for (int round = 0; round < 800; round++) {
            double joints[MOST_WIDTH];
            facing from = place_shape(&query, &rng, joints);
            move move = any_move(&query, from, &rng);
            path steps = trace_move(&query, from, joints, move);
            cr_assert(verdict_valid(trip_check(&query.terrain, query.recipe.robot, &steps, &test_arena)),
                      "chain %zu round %d", i, round);
            assert_within_sweep(&query, from, move, &steps);
        }
    }
}

Test(tiling, a_stored_sweep_clears_only_free_edges_and_refuses_few) {
    size_t cleared = 0, refused = 0, wronged = 0;
    for (size_t i = 0; i < 5; i++) {
        query query = small_query(lattice_scene(i, 12, 6), chains[i]);
        query_avoid(&query, json_text("[{'circle': {'center': [7.5, 7], 'radius': 0.3}}]"));
        const robot *robot = query.recipe.robot;
        rng rng = {i};
        for (int round = 0; round < 2500; round++) {
            double joints[MOST_WIDTH];
            facing from = place_shape(&query, &rng, joints);
            if (stance_of(&query.terrain, robot, joints, &test_arena) == STANCE_BLOCKED)
                continue;
            surroundings near;
            surroundings_gather(&near, &query.terrain, robot, query.map, from, joints);
            move move = any_move(&query, from, &rng);
            path steps = trace_move(&query, from, joints, move);
            bool free = verdict_valid(trip_check(&query.terrain, robot, &steps, &test_arena));
            guess guess = surroundings_judge(&near, move);
            cr_assert(free || guess != GUESS_CLEAR, "chain %zu round %d", i, round);
            cleared += guess == GUESS_CLEAR;
            refused += guess == GUESS_HIT;
            wronged += guess == GUESS_HIT && free;
        }
    }
    cr_assert(cleared > 500 && refused > 200 && wronged < refused / 20, "%zu %zu %zu", cleared, refused,
              wronged);
}

Test(tiling, the_oracle_gives_each_unspent_move_that_makes_headway_once) {
    query query = small_query(empty_room(), chains[2]);
    const tiling_map *map = query.map;
    rng rng = {1};
    for (int round = 0; round < 30; round++) {
        double joints[MOST_WIDTH];
        facing from = place_shape(&query, &rng, joints);
        vec2 wanted[MOST_JOINTS];
        uint32_t spent[MOST_JOINTS], given[MOST_JOINTS] = {0};
        for (size_t i = 0; i < map->joint_count; i++) {
            wanted[i] = random_point(&rng, (box2){{-1, -1}, {1, 1}});
            spent[i] = (uint32_t)rng_next(&rng);
        }
        move_ranking ranking;
        moves_rank(&ranking, map, &query.recipe.robot->linkage, from, wanted, spent);
        for (move next; moves_take(&ranking, &next); given[next.pivot] |= 1U << next.edge)
            cr_assert(!((spent[next.pivot] | given[next.pivot]) >> next.edge & 1));
        for (size_t i = 0; i < map->joint_count * DEGREE; i++) {
            move own = {i % DEGREE, i / DEGREE};
            double headway = 0;
            for (size_t joint = 0; joint < map->joint_count; joint++)
                headway += vec_dot(wanted[joint], stored_shift(map, from, own, joint));
            cr_assert(fabs(headway) < 1e-5 || (given[own.pivot] >> own.edge & 1) ==
                                                  (headway > 0 && !(spent[own.pivot] >> own.edge & 1)));
        }
    }
}

Test(tiling, a_placed_shape_is_most_like_itself) {
    for (size_t i = 0; i < 5; i++) {
        query query = small_query(empty_room(), chains[i]);
        const linkage *linkage = &query.recipe.robot->linkage;
        rng rng = {i};
        for (int round = 0; round < 100; round++) {
            double joints[MOST_WIDTH], found[MOST_WIDTH];
            facing placed = place_shape(&query, &rng, joints), like[3];
            if (placed.mirrored && !linkage->closed)
                continue;
            cr_assert_eq(shapes_like(query.map, linkage, joints, 3, like), 3);
            facing_lay(query.map, linkage, like[0], 0, joint_at(joints, 0), found);
            for (size_t j = 0; j < query.recipe.robot->width; j++)
                cr_assert_float_eq(found[j], joints[j], 0.01);
        }
    }
}

Test(tiling, the_bytes_depend_on_neither_threads_nor_scene) {
    query query = small_query(empty_room(), chains[2]);
    roadmap one, many;
    test_budget.threads = 1;
    cr_assert(roadmap_build(&one, query.scene, &query.recipe, &test_arena));
    test_budget.threads = 3;
    cr_assert(roadmap_build(&many, lattice_scene(1, 12, 6), &query.recipe, &test_arena));
    cr_assert(one.size == many.size && memcmp(one.bytes, many.bytes, one.size) == 0);
}

/* The ends are those of a random walk, so there is a path. */
static void wander(space *space, rng *rng, const double *start, double *end) {
    memcpy(end, start, space->stride * sizeof(double));
    for (int step = 0; step < 150; step++) {
        double aim[MOST_STRIDE], next[MOST_STRIDE];
        space_sample(space, rng, aim);
        space_steer(space, end, aim, 0.15, next);
        if (space_admit(space, next) && space_certify(space, end, next))
            memcpy(end, next, space->stride * sizeof(double));
    }
}

Test(tiling, trips_are_found_and_shortcuts_cost_no_more) {
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        query query = small_query(lattice_scene(3, 12, 4), chains[i]);
        space space;
        cr_assert(space_open_for(&space, &query));
        rng rng = {i};
        for (int round = 0; round < 6; round++) {
            double start[MOST_STRIDE], end[MOST_STRIDE];
            cr_assert(space_sample_free(&space, &rng, 100000, start));
            wander(&space, &rng, start, end);
            joint_region region = {0, joint_at(end, 0), 0.05};
            target goal = round % 2 ? (target){end} : (target){.region_count = 1, .regions = &region};
            query.simplify = false;
            plan raw = plan_between(&query, (target){start}, goal);
            query.simplify = true;
            plan tidy = plan_between(&query, (target){start}, goal);
            cr_assert(raw.status == PLAN_FOUND && tidy.status == PLAN_FOUND, "chain %zu round %d", i, round);
            cr_assert_leq(tidy.measure.cost, raw.measure.cost * (1 + 1e-6), "chain %zu round %d", i, round);
        }
    }
}
