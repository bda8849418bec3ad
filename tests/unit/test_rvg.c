/* The rvg planner on random scenes, against its disc and a search over a lattice of poses. Every path has
 * also passed the swept check, or plan_of would fail. */
#include "tests/unit/fixture.h"

#include <string.h>

SUITE(rvg);

/* Raise it for a longer hunt. */
#define SEEDS 1

enum { SIZE = 14, OBSTACLES = 14 };

static const char *const footprints[] = {
    "[[-0.6,-0.3],[0.6,-0.3],[0.6,0.3],[-0.6,0.3]]",
    "[[-0.2,-0.3],[0.9,-0.3],[0.9,0.3],[-0.2,0.3]]",
    "[[0,0],[0.9,0],[0.9,0.2],[0.2,0.2],[0.2,0.7],[0,0.7]], 'clearance': 0.02",
    "[[0.3,-0.1],[0.8,0],[0.3,0.1]]",
};

static const char *const drives[] = {"'omni'", "'differential'", "'differential', 'reverse': false"};

enum { ROBOTS = COUNT_OF(footprints) * COUNT_OF(drives) };

static query query_for(const scene *scene, size_t robot, int resolution) {
    return query_of(scene, "auto",
                    json_text("{'footprint': %s, 'drive': %s}", footprints[robot % COUNT_OF(footprints)],
                              drives[robot % ROBOTS / COUNT_OF(footprints)]),
                    json_text("{'resolution': %d}", resolution));
}

static int some_resolution(rng *rng) {
    static const int choices[] = {4, 7, 12, 24};
    return choices[rng_below(rng, COUNT_OF(choices))];
}

static bool is_free(const query *query, pose at) {
    return sweep_pose(&query->terrain, &query->recipe.robot->body, at, &test_arena) == OWNER_NONE;
}

static spot free_spot(const query *query, rng *rng) {
    for (;;) {
        spot tried = {{random_point(rng, query->scene->extent), 0}, true};
        tried.pose.heading = rng_between(rng, -M_PI, M_PI);
        if (is_free(query, tried.pose))
            return tried;
    }
}

static void compare_with_disc(query *turning, const scene *scene, rng *rng) {
    const body *body = &turning->recipe.robot->body;
    query disc =
        query_of(scene, "visibility", json_text("{'radius': %.17g}", 1.03 * (body->reach + body->pad)), "{}");
    turning->weights.rotation = 0;
    for (int trip = 0; trip < 12; trip++) {
        spot start = free_spot(&disc, rng), goal = free_spot(&disc, rng);
        goal.has_heading = trip % 4 > 0;
        plan round = plan_of(&disc, (spot){{start.pose.at, 0}}, (spot){{goal.pose.at, 0}});
        plan ours = plan_of(turning, start, goal);
        if (round.status != PLAN_FOUND)
            continue;
        cr_assert_eq(ours.status, PLAN_FOUND);
        cr_assert_leq(ours.measure.length, 1.01 * round.measure.length,
                      "%g against %g; drive %d, reverse %d, reach %g", ours.measure.length,
                      round.measure.length, turning->recipe.robot->drive, turning->recipe.robot->reverse,
                      body->reach);
    }
}

Test(rvg, no_robot_does_worse_than_its_disc) {
    rng rng = {1};
    for (size_t round = 0; round < SEEDS * ROBOTS; round++) {
        const scene *scene = lattice_scene(round, SIZE, OBSTACLES);
        query turning = query_for(scene, round, some_resolution(&rng));
        compare_with_disc(&turning, scene, &rng);
    }
}

/* The scene's first few obstacles stay, and the rest are laid over them. */
static query query_with_overlay(const scene *whole, size_t robot, int resolution) {
    scene *part = arena_new(&test_arena, scene, 1);
    overlay *rest = arena_new(&test_arena, overlay, 1);
    layout layout = whole->layout;
    layout.obstacles.count /= 2;
    cr_assert(scene_make(part, layout, &test_arena, &test_error) &&
              overlay_make(rest, part, layout.obstacles.items + layout.obstacles.count,
                           whole->layout.obstacles.count - layout.obstacles.count, &test_arena, &test_error));
    query made = query_for(part, robot, resolution);
    made.overlay = rest;
    made.terrain = terrain_of(part, rest);
    return made;
}

Test(rvg, nor_does_it_among_closures) {
    rng rng = {2};
    for (size_t round = 0; round < SEEDS * ROBOTS; round++) {
        const scene *scene = lattice_scene(1000 + round, SIZE, OBSTACLES);
        query turning = query_with_overlay(scene, round, some_resolution(&rng));
        compare_with_disc(&turning, scene, &rng);
    }
}

Test(rvg, tidying_never_costs_more_and_repeats_exactly) {
    rng rng = {3};
    for (size_t round = 0; round < SEEDS * 2 * ROBOTS; round++) {
        const scene *scene = lattice_scene(2000 + round, SIZE, 2 * OBSTACLES);
        int resolution = some_resolution(&rng);
        query tidy = round % (2 * ROBOTS) < ROBOTS ? query_for(scene, round, resolution)
                                                   : query_with_overlay(scene, round, resolution);
        for (int trip = 0; trip < 4; trip++) {
            tidy.weights = (weights){trip != 2, trip == 0 ? 0 : pow(10, rng_between(&rng, -2, 2))};
            query raw = tidy;
            raw.simplify = false;
            spot start = free_spot(&tidy, &rng), goal = free_spot(&tidy, &rng);
            goal.has_heading = rng_below(&rng, 4) > 0;
            plan first = plan_of(&tidy, start, goal), second = plan_of(&tidy, start, goal);
            plan rough = plan_of(&raw, start, goal);
            cr_assert_eq(first.status, rough.status);
            cr_assert_leq(first.measure.cost, rough.measure.cost + 1e-9 * (1 + tidy.weights.rotation),
                          "%.17g against %.17g in round %zu", first.measure.cost, rough.measure.cost, round);
            cr_assert(first.path.count == second.path.count &&
                      (first.path.count == 0 ||
                       !memcmp(first.path.items, second.path.items, first.path.count * sizeof(pose))));
        }
    }
}

enum { CELLS = 4 * SIZE, HEADINGS = 16, POSES = CELLS * CELLS * HEADINGS };

static pose lattice_pose(uint32_t index) {
    uint32_t cell = index / HEADINGS, row = cell / CELLS;
    return (pose){{(cell % CELLS + 0.5) / 4, (row + 0.5) / 4},
                  angle_wrap(index % HEADINGS * 2 * M_PI / HEADINGS)};
}

/* Marks the poses of a lattice that an omni body can reach from one of them, and lists them. */
static index_array flood(const scene *scene, const body *body, uint32_t first, bool *reached) {
    terrain terrain = terrain_of(scene, NULL);
    index_array list = {0};
    cr_assert(array_push(&test_arena, &list, first));
    reached[first] = true;
    for (size_t next = 0; next < list.count; next++) {
        uint32_t at = list.items[next], base = at - at % HEADINGS;
        const uint32_t around[] = {at + HEADINGS,
                                   at - HEADINGS,
                                   at + CELLS * HEADINGS,
                                   at - CELLS * HEADINGS,
                                   base + (at + 1) % HEADINGS,
                                   base + (at - 1) % HEADINGS};
        for (size_t i = 0; i < COUNT_OF(around); i++) {
            if (around[i] >= POSES || reached[around[i]] ||
                sweep_step(&terrain, body, lattice_pose(at), lattice_pose(around[i]), &test_arena) !=
                    OWNER_NONE)
                continue;
            reached[around[i]] = true;
            cr_assert(array_push(&test_arena, &list, around[i]));
        }
    }
    return list;
}

/* What a robot can do with a slice's arc to spare must be found. What it can do at all is never `no_path`. */
Test(rvg, it_finds_what_a_lattice_of_poses_finds) {
    rng rng = {4};
    for (size_t round = 0; round < SEEDS * COUNT_OF(footprints); round++) {
        const scene *scene = lattice_scene(3000 + round, SIZE, 2 * OBSTACLES);
        query query = query_for(scene, round % COUNT_OF(footprints), 36);
        terrain terrain = terrain_of(scene, NULL);
        for (int spare = 0; spare < 2; spare++) {
            body body = query.recipe.robot->body;
            body.pad += spare * body.reach * 2 * M_PI / 36;
            uint32_t first;
            do
                first = rng_below(&rng, POSES);
            while (sweep_pose(&terrain, &body, lattice_pose(first), &test_arena) != OWNER_NONE);
            index_array reached = flood(scene, &body, first, arena_zeroed(&test_arena, bool, POSES));
            for (int trip = 0; trip < 20; trip++) {
                pose goal = lattice_pose(reached.items[rng_below(&rng, (uint32_t)reached.count)]);
                plan_status status =
                    plan_of(&query, (spot){lattice_pose(first), true}, (spot){goal, true}).status;
                cr_assert(spare ? status == PLAN_FOUND : status != PLAN_NO_PATH, "round %zu, trip %d", round,
                          trip);
            }
        }
    }
}

Test(rvg, a_roadmap_has_the_same_bytes_on_any_number_of_threads) {
    const scene *scene = lattice_scene(5, SIZE, 2 * OBSTACLES);
    for (size_t robot = 0; robot < ROBOTS; robot += 5) {
        recipe recipe = query_for(scene, robot, 12).recipe;
        roadmap maps[2];
        for (unsigned i = 0; i < 2; i++) {
            test_budget.threads = 1 + 4 * i;
            cr_assert(roadmap_build(&maps[i], scene, &recipe, &test_arena));
        }
        cr_assert(maps[0].size == maps[1].size && memcmp(maps[0].bytes, maps[1].bytes, maps[0].size) == 0);
    }
}

Test(rvg, the_graph_shows_free_poses_and_each_edge_once) {
    query query = query_for(lattice_scene(6, SIZE, OBSTACLES), 1, 12);
    graph_view view = {0};
    cr_assert(query.recipe.planner->graph(query.map, &query.recipe, &view, &test_arena) &&
              view.edges.count > 0);
    for (size_t i = 0; i < view.vertices.count; i++)
        cr_assert(is_free(&query, view.vertices.items[i]));
    bool *joined = arena_zeroed(&test_arena, bool, view.vertices.count *view.vertices.count);
    for (size_t i = 0; i < view.edges.count; i++) {
        graph_edge edge = view.edges.items[i];
        cr_assert(edge.from < edge.to && !joined[edge.from * view.vertices.count + edge.to]);
        joined[edge.from * view.vertices.count + edge.to] = true;
    }
}

/* Builds and plans within an allowance. */
static bool plans_within(query query, size_t bytes, spot start, spot goal, plan *result) {
    allowance memory = {.limit = bytes};
    budget tight = {.memory = &memory};
    arena kept = arena_make(&tight);
    workspace work = {arena_make(&tight)};
    roadmap roadmap;
    refusal refusal;
    bool built = roadmap_build(&roadmap, query.scene, &query.recipe, &kept);
    query.map = built ? roadmap.map : query.map;
    query.work = &work;
    tight.state = BUDGET_OPEN;
    bool planned = trip_plan(&query, target_of(&start, query.recipe.robot),
                             target_of(&goal, query.recipe.robot), result, &refusal);
    cr_assert(planned ? result->status == PLAN_FOUND : tight.state == BUDGET_MEMORY);
    workspace_free(&work);
    arena_free(&kept);
    cr_assert_eq(memory.used, 0);
    return built && planned;
}

Test(rvg, running_out_of_memory_anywhere_fails_cleanly) {
    query query = query_for(scene_of("{'boundary': [[0,0],[12,0],[12,6],[0,6]], 'obstacles': "
                                     "[{'polygon': [[4,1],[5,1],[5,6],[4,6]]}]}"),
                            0, 8);
    query_avoid(&query, "[{'circle': {'center': [8,2], 'radius': 1}}]");
    plan result;
    size_t bytes = 0;
    while (!plans_within(query, bytes, spot_facing(1, 5, 1), spot_facing(11, 3, 2), &result))
        bytes += 8192;
    cr_assert_gt(bytes, 0);
}
