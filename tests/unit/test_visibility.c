#include "planners/visibility/map.h"
#include "tests/unit/oracle.h"

ORACLE_SUITE(visibility);

static const char *const robots[] = {
    "{}",
    "{'radius': 0.3}",
    "{'footprint': [[-0.25,-0.25],[0.25,-0.25],[0.25,0.25],[-0.25,0.25]], 'drive': 'translate'}",
    "{'footprint': [[0,0],[1,0],[1,0.3],[0.3,0.3],[0.3,1],[0,1]], 'drive': 'translate', 'clearance': 0.05}",
};

/* With a step, ends fall on walls, corners and each other's lines. */
static spot free_spot(const query *query, rng *rng, double step) {
    for (;;) {
        vec2 at = random_point(rng, query->scene->extent);
        spot spot =
            step > 0 ? spot_at(round(at.x / step) * step, round(at.y / step) * step) : spot_at(at.x, at.y);
        if (sweep_pose(&query->terrain, &query->recipe.robot->body, spot.pose, &test_arena) == OWNER_NONE)
            return spot;
    }
}

static double length_of(plan plan) {
    cr_assert_neq(plan.status, PLAN_NOT_FOUND, "%s", plan.reason);
    return plan.status == PLAN_FOUND ? plan.measure.length : INFINITY;
}

static bool same_length(double a, double b, double tolerance) {
    return a == b || fabs(a - b) <= tolerance;
}

static void expect_as_brute_force(const query *query, uint64_t seed) {
    shortest_paths oracle = oracle_shortest_paths(oracle_free_space(query->scene, query->overlay));
    rng rng = {seed};
    for (int i = 0; i < 30; i++) {
        spot start = free_spot(query, &rng, 0), goal = free_spot(query, &rng, 0);
        double length = length_of(plan_of(query, start, goal)),
               best = oracle_length(&oracle, start.pose.at, goal.pose.at);
        cr_assert(same_length(length, best, 1e-4), "seed %lu, trip %d: %.9g, not %.9g", seed, i, length,
                  best);
    }
}

Test(visibility, a_point_gets_what_brute_force_gets) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        query query = query_of(lattice_scene(seed, 18, 22), "visibility", "{}", "{}");
        expect_as_brute_force(&query, seed);
    }
}

/* Half of them on whole coordinates, flush with the scene's own. */
static const char *random_closures(rng *rng, int count, double size) {
    const char *list = "";
    for (int i = 0; i < count; i++) {
        vec2 low = random_point(rng, (box2){{-1, -1}, {size, size}}),
             high = vec_add(low, random_point(rng, (box2){{1, 1}, {4, 4}}));
        const char *shape = i % 2 ? json_text("[[%.0f,%.0f],[%.0f,%.0f],[%.0f,%.0f],[%.0f,%.0f]]", low.x,
                                              low.y, high.x, low.y, high.x, high.y, low.x, high.y)
                                  : json_text("[[%g,%g],[%g,%g],[%g,%g]]", low.x, low.y, high.x, low.y + 0.4,
                                              low.x + 0.7, high.y);
        list = json_text("%s%s{'polygon': %s}", list, i ? "," : "", shape);
    }
    return json_text("[%s]", list);
}

Test(visibility, among_closures_a_point_gets_what_brute_force_gets) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        query query = query_of(lattice_scene(seed, 18, 14), "visibility", "{}", "{}");
        query_avoid(&query, random_closures(&(rng){~seed}, 8, 18));
        expect_as_brute_force(&query, seed);
    }
}

static const scene *scene_with_overlay(const query *query) {
    layout merged = query->scene->layout;
    merged.obstacles.capacity = merged.obstacles.count;
    for (size_t i = 0; i < query->overlay->count; i++)
        cr_assert(array_push(&test_arena, &merged.obstacles, query->overlay->obstacles[i]));
    scene *made = arena_new(&test_arena, scene, 1);
    cr_assert(scene_make(made, merged, &test_arena, &test_error));
    return made;
}

/* Often on a wall, but never where two obstacles pinch: there either side would be right. */
static spot spot_on_a_line(const query *query, rng *rng) {
    for (;;) {
        spot spot = free_spot(query, rng, 0);
        spot.pose.at.x = round(spot.pose.at.x);
        if (sweep_pose(&query->terrain, &query->recipe.robot->body, spot.pose, &test_arena) == OWNER_NONE)
            return spot;
    }
}

Test(visibility, closures_give_what_a_rebuild_would) {
    for (uint64_t seed = 0; seed < 32; seed++) {
        rng rng = {~seed};
        query closed = query_of(lattice_scene(seed, 24, 24), "visibility", robots[seed % 4], "{}");
        query_avoid(&closed, random_closures(&rng, 12, 24));
        query rebuilt = query_of(scene_with_overlay(&closed), "visibility", robots[seed % 4], "{}");
        for (int i = 0; i < 100; i++) {
            spot start = spot_on_a_line(&closed, &rng), goal = free_spot(&closed, &rng, 0);
            plan detour = plan_of(&closed, start, goal), direct = plan_of(&rebuilt, start, goal);
            cr_assert(detour.status == direct.status &&
                          fabs(detour.measure.length - direct.measure.length) < 1e-4,
                      "seed %lu, (%g, %g) to (%g, %g): %d %.9g, not %d %.9g", seed, start.pose.at.x,
                      start.pose.at.y, goal.pose.at.x, goal.pose.at.y, detour.status, detour.measure.length,
                      direct.status, direct.measure.length);
        }
    }
}

static const scene *racks(int columns, int rows) {
    const char *obstacles = "";
    for (int i = 0; i < columns * rows; i++) {
        int x = 2 + 6 * (i % columns), y = 2 + 3 * (i / columns);
        obstacles = json_text("%s%s{'polygon': [[%d,%d],[%d,%d],[%d,%d],[%d,%d]]}", obstacles, i ? "," : "",
                              x, y, x + 4, y, x + 4, y + 1, x, y + 1);
    }
    return scene_of(json_text("{'boundary': [[0,0],[%d,0],[%d,%d],[0,%d]], 'obstacles': [%s]}",
                              6 * columns + 2, 6 * columns + 2, 3 * rows + 2, 3 * rows + 2, obstacles));
}

Test(visibility, labels_give_what_a_search_gives_among_ties_and_on_walls) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        query labelled = query_of(seed < 3 ? racks(7, 12) : lattice_scene(seed, 50, 130), "visibility",
                                  robots[seed % 4], "{}"),
              searched = labelled;
        visibility_map plain = *(const visibility_map *)labelled.map;
        cr_assert(plain.labels.complete);
        cr_assert(hub_labels_build(&plain.labels, &plain.graph, 10, 0, 1, &test_arena) &&
                  !plain.labels.complete);
        searched.map = &plain;
        rng rng = {seed};
        for (int i = 0; i < 500; i++) {
            double step = seed % 4 == 0 ? i % 2 : seed < 3 ? 0.25 * (i % 2) : 0;
            spot start = free_spot(&labelled, &rng, step), goal = free_spot(&labelled, &rng, step);
            plan by_labels = plan_of(&labelled, start, goal), by_search = plan_of(&searched, start, goal);
            cr_assert(by_labels.status == by_search.status &&
                          fabs(by_labels.measure.length - by_search.measure.length) < 5e-5,
                      "seed %lu, trip %d", seed, i);
        }
    }
}

Test(visibility, a_matrix_gives_what_single_trips_give) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        query query = query_of(lattice_scene(seed, 30, 50), "visibility", robots[seed % 4],
                               seed / 4 == 1 ? "{'label_effort': 0}" : "{}");
        if (seed / 4 == 2)
            query_avoid(&query, random_closures(&(rng){~seed}, 10, 30));
        query.weights.length = 2;
        rng rng = {seed};
        spot ends[21] = {spot_at(-5, -5)};
        for (size_t i = 1; i < COUNT_OF(ends); i++)
            ends[i] = free_spot(&query, &rng, seed % 4 == 0 ? (double)(i % 2) : 0);
        double costs[21][21];
        target targets[21];
        for (size_t i = 0; i < 21; i++)
            targets[i] = target_of(&ends[i], query.recipe.robot);
        cr_assert(trip_costs(&query, &(matrix_ends){targets, targets, 21, 21}, &costs[0][0], &test_error));
        for (size_t i = 0; i < 21; i++)
            for (size_t j = 0; j < 21; j++)
                cr_assert(same_length(costs[i][j],
                                      i && j ? 2 * length_of(plan_of(&query, ends[i], ends[j])) : INFINITY,
                                      4e-5),
                          "seed %lu", seed);
    }
}

Test(visibility, a_roadmap_has_the_same_bytes_on_any_number_of_threads) {
    query query = query_of(lattice_scene(1, 40, 90), "visibility", robots[1], "{}");
    roadmap first, other;
    cr_assert(roadmap_build(&first, query.scene, &query.recipe, &test_arena));
    for (test_budget.threads = 2; test_budget.threads <= 8; test_budget.threads *= 2) {
        cr_assert(roadmap_build(&other, query.scene, &query.recipe, &test_arena));
        cr_expect(other.size == first.size && memcmp(other.bytes, first.bytes, first.size) == 0);
    }
    cr_expect_not(roadmap_open(&other, query.recipe.planner, first.bytes, first.size - 1, &test_arena));
}

Test(visibility, a_build_that_runs_out_of_memory_anywhere_fails_cleanly) {
    query query = query_of(lattice_scene(2, 24, 30), "visibility", robots[3], "{}");
    size_t failures = 0;
    allowance memory = {0};
    for (bool built = false; !built; memory.limit += 4096) {
        budget limited = {.memory = &memory, .threads = 2};
        arena arena = arena_make(&limited);
        roadmap roadmap;
        built = roadmap_build(&roadmap, query.scene, &query.recipe, &arena);
        failures += !built;
        arena_free(&arena);
        cr_assert(memory.used == 0 && built == (limited.state == BUDGET_OPEN));
    }
    cr_expect_gt(failures, 20);
}

Test(visibility, a_disc_that_touches_a_slanted_wall_or_a_corner_gets_away) {
    query query = query_of(scene_of("{'boundary': [[0,0],[20,0],[20,20],[0,20]], 'obstacles': [{'polygon': "
                                    "[[8,5],[12,8],[9,12],[5,9]]},"
                                    "{'circle': {'center': [15,15], 'radius': 1}}]}"),
                           "visibility", "{'radius': 0.5}", "{}");
    for (int i = 0; i < 90; i++) {
        vec2 at_corner = vec_step((vec2){12, 8}, vec_heading((i - 53) * M_PI / 180), 0.5),
             at_circle = vec_step((vec2){15, 15}, vec_heading(i), 1.5);
        cr_assert_eq(plan_of(&query, spot_at(at_corner.x, at_corner.y), spot_at(2, 12)).status, PLAN_FOUND);
        cr_assert_eq(plan_of(&query, spot_at(10.3, 6.1), spot_at(at_circle.x, at_circle.y)).status,
                     PLAN_FOUND);
    }
}

Test(visibility, a_tank_does_not_grow_across_an_aisle) {
    query query = query_of(
        scene_of("{'boundary': [[0,0],[45,0],[55.25,0.1],[100,6],[100,60],[0,60]], 'obstacles': [{'circle': "
                 "{'center': [50,40.7], 'radius': 40}}, {'polygon': [[55,-1],[56,-1],[55.25,0.4]]}]}"),
        "visibility", "{'radius': 0.3}", "{}");
    cr_expect_eq(plan_of(&query, spot_at(2, 50), spot_at(98, 50)).status, PLAN_FOUND);
}

Test(visibility, a_straight_run_through_an_exact_fit_is_not_called_impossible) {
    query query = query_of(scene_of("{'boundary': [[0,0],[10,0],[10,5],[0,5]], 'obstacles': [{'polygon': "
                                    "[[4,0],[6,0],[6,2],[4,2]]}, {'polygon': [[4,3],[6,3],[6,5],[4,5]]}]}"),
                           "visibility", "{'radius': 0.5}", "{}");
    cr_expect_eq(plan_of(&query, spot_at(1, 2.5), spot_at(9, 2.5)).measure.length, 8);
}

Test(visibility, a_round_differential_robot_runs_and_turns) {
    query query = query_of(racks(2, 2), "visibility", "{'radius': 0.3, 'drive': 'differential'}", "{}");
    plan forwards = plan_of(&query, spot_facing(5, 1, 0), spot_facing(1, 1, 0));
    cr_expect(fabs(forwards.measure.length - 4) < 1e-9 && fabs(forwards.measure.rotation - 2 * M_PI) < 1e-9);
    query.weights.rotation = 1;
    cr_expect_float_eq(plan_of(&query, spot_facing(5, 1, 0), spot_facing(1, 1, 0)).measure.cost, 4, 1e-9);
    cr_expect_eq(plan_of(&query, spot_facing(5, 1, 3), spot_at(4, 7)).status, PLAN_FOUND);
}

static bool plan_through_walls(const query *query, const double *start, const target *goal, plan *result) {
    result->status = PLAN_FOUND;
    return path_extend(&result->path, pose_of(start), &query->work->arena) &&
           path_extend(&result->path, pose_of(goal->at), &query->work->arena);
}

Test(visibility, a_faulty_planners_path_is_stopped_at_the_gate) {
    query query = query_of(racks(2, 2), "visibility", "{}", "{}");
    planner faulty = *query.recipe.planner;
    faulty.plan = plan_through_walls;
    query.recipe.planner = &faulty;
    plan plan;
    cr_assert(trip_plan(&query, target_from(&query, "[4, 1]"), target_from(&query, "[4, 4]"), &plan,
                        &(refusal){0}));
    cr_expect(plan.status == PLAN_NOT_FOUND && plan.stopped_at_gate && plan.path.count == 0);
}
