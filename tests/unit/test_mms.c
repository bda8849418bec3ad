/* The mms planner for one footprint. Every path has also passed the swept check, or plan_of would fail. */
#include "tests/unit/fixture.h"

#include <string.h>

SUITE(mms);

/* Raise it for a longer hunt. */
#define SEEDS 1

#define ROD "{'footprint': [[-1,-0.25],[1,-0.25],[1,0.25],[-1,0.25]]}"

static const char *const robots[] = {
    "{'footprint': [[-0.9,-0.4],[0.9,-0.4],[0.9,0.4],[-0.9,0.4]]}",
    "{'footprint': [[0,0],[1.3,0],[1.3,0.3],[0.3,0.3],[0.3,1.1],[0,1.1]]}",
    "{'footprint': [[0.3,-0.2],[1.2,0],[0.3,0.2]], 'clearance': 0.05}",
};

static spot free_spot(const query *query, rng *rng) {
    for (;;) {
        spot tried = {{random_point(rng, query->scene->extent), 0}, true};
        tried.pose.heading = rng_between(rng, -M_PI, M_PI);
        if (sweep_pose(&query->terrain, &query->recipe.robot->body, tried.pose, &test_arena) == OWNER_NONE)
            return tried;
    }
}

Test(mms, finds_every_way_that_rvg_does_at_a_like_cost) {
    double ours = 0, theirs = 0;
    for (uint64_t seed = 0; seed < 6 * SEEDS; seed++) {
        const scene *scene = lattice_scene(seed, 12, 12);
        const char *robot = robots[seed % COUNT_OF(robots)];
        query mms = query_of(scene, "mms", robot, "{'segments': 20}"),
              rvg = query_of(scene, "rvg", robot, "{'resolution': 16}");
        if (seed % 2) {
            query_avoid(&mms,
                        "[{'circle': {'center': [6, 6], 'radius': 0.7}}, {'polygon': [[2,8],[3,8],[3,9]]}]");
            rvg.overlay = mms.overlay;
            rvg.terrain = mms.terrain;
        }
        rng rng = {seed};
        for (int trip = 0; trip < 10; trip++) {
            spot start = free_spot(&mms, &rng), goal = free_spot(&mms, &rng);
            plan known = plan_of(&rvg, start, goal);
            if (known.status != PLAN_FOUND)
                continue;
            plan found = plan_of(&mms, start, goal);
            mms.simplify = false;
            plan raw = plan_of(&mms, start, goal);
            mms.simplify = true;
            cr_assert(found.status == PLAN_FOUND && raw.status == PLAN_FOUND, "seed %zu, trip %d", seed,
                      trip);
            cr_assert_leq(found.measure.cost, raw.measure.cost + 1e-9);
            ours += found.measure.cost;
            theirs += known.measure.cost;
        }
    }
    cr_assert(theirs > 100 && ours < 1.15 * theirs, "%g against %g", ours, theirs);
}

/* Two rooms, and between them a throat 2 m long at this slope. */
static const scene *throat_scene(double slope, double width, vec2 at) {
    double half = width / 2 * sqrt(1 + slope * slope), x = at.x, y = at.y;
    return scene_of(json_text(
        "{'boundary': [[%f,%f],[%f,%f],[%f,%f],[%f,%f]], 'obstacles': ["
        "{'polygon': [[%f,%f],[%f,%f],[%f,%f],[%f,%f]]}, {'polygon': [[%f,%f],[%f,%f],[%f,%f],[%f,%f]]}]}",
        x - 5, y - 3, x + 5, y - 3, x + 5, y + 3, x - 5, y + 3, x - 1, y - 3, x + 1, y - 3, x + 1,
        y + slope - half, x - 1, y - slope - half, x - 1, y + 3, x + 1, y + 3, x + 1, y + slope + half, x - 1,
        y - slope + half));
}

Test(mms, passes_a_throat_at_any_slope_with_one_per_cent_to_spare) {
    rng rng = {1};
    for (int i = 0; i < 4 * SEEDS; i++) {
        vec2 at = i % 2 ? (vec2){5e5, 4.2e6} : (vec2){0, 0};
        query query = query_of(throat_scene(rng_between(&rng, -0.7, 0.7), 0.505, at), "mms", ROD,
                               i % 4 < 2 ? "{}" : "{'segments': 0, 'layers': 5}");
        cr_assert_eq(plan_of(&query, spot_facing(at.x - 3, at.y, 1), spot_facing(at.x + 3, at.y, 2)).status,
                     PLAN_FOUND);
    }
}

Test(mms, proves_that_there_is_no_path_only_if_there_is_none) {
    query shut = query_of(throat_scene(0.3, 0.4, (vec2){0, 0}), "mms", ROD, "{'segments': 0}");
    cr_assert_eq(plan_of(&shut, spot_facing(-3, 0, 1), spot_at(3, 0)).status, PLAN_NO_PATH);
    query closed = query_of(throat_scene(0.3, 0.6, (vec2){0, 0}), "mms", ROD, "{}");
    query_avoid(&closed, "[{'circle': {'center': [0, 0], 'radius': 0.1}}]");
    cr_assert_eq(plan_of(&closed, spot_facing(-3, 0, 1), spot_facing(3, 0, 2)).status, PLAN_NO_PATH);
}

Test(mms, finds_another_passage_when_the_overlay_closes_one) {
    query query = query_of(throat_scene(0.3, 1.5, (vec2){0, 0}), "mms", ROD, "{}");
    query_avoid(&query, "[{'wall': {'points': [[-1, -0.9], [1, -0.3]], 'thickness': 1.6}}]");
    cr_assert_eq(plan_of(&query, spot_facing(-3, 0, 1), spot_facing(3, 0, 2)).status, PLAN_FOUND);
}

Test(mms, serves_ends_that_touch_or_lie_in_the_throat) {
    query query = query_of(throat_scene(0.3, 0.51, (vec2){0, 0}), "mms", ROD, "{'segments': 0}");
    const spot ends[] = {spot_facing(-4, -2.75, 0), spot_facing(0, 0, atan(0.3) + 4 * M_PI),
                         spot_facing(4.75, 2, M_PI_2), spot_facing(-5 + cos(0.4) + 0.25 * sin(0.4), 0, 0.4)};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        cr_assert_eq(plan_of(&query, ends[i], ends[ring_next(i, COUNT_OF(ends))]).status, PLAN_FOUND, "%zu",
                     i);
}

/* The rod cannot turn round in the corridor, and cannot stand in the side room in the way that it starts. */
Test(mms, an_open_goal_takes_a_heading_that_can_be_reached) {
    query query =
        query_of(scene_of("{'boundary': [[0,0],[4,0],[4,-0.8],[4.6,-0.8],[4.6,0],[9,0],[9,0.6],[4.6,0.6],"
                          "[4.6,1.4],[4,1.4],[4,0.6],[0,0.6]]}"),
                 "mms", ROD, "{'segments': 0}");
    query.simplify = false;
    target goal = {(double[]){4.3, 0.3, M_PI_2}, 1};
    plan found = {PLAN_NOT_FOUND};
    cr_assert(query.recipe.planner->plan(&query, (double[]){1.5, 0.3, 0}, &goal, &found));
    cr_assert(found.status == PLAN_FOUND && fabs(found.path.items[found.path.count - 1].heading) < 0.2);
}

Test(mms, the_roadmap_is_the_same_on_any_number_of_threads_and_no_query_changes_it) {
    query query = query_of(throat_scene(0.4, 0.502, (vec2){0, 0}), "mms", ROD, "{'segments': 6}");
    roadmap built[2];
    for (unsigned i = 0; i < 2; i++) {
        test_budget.threads = 1 + 2 * i;
        cr_assert(roadmap_build(&built[i], query.scene, &query.recipe, &test_arena));
    }
    query.map = built[0].map;
    plan first = plan_of(&query, spot_facing(-3, 0, 1), spot_facing(3, 0, 2));
    plan again = plan_of(&query, spot_facing(-3, 0, 1), spot_facing(3, 0, 2));
    cr_assert(first.status == PLAN_FOUND && first.measure.cost == again.measure.cost && first.samples > 10);
    cr_assert(built[0].size == built[1].size && memcmp(built[0].bytes, built[1].bytes, built[0].size) == 0);
}

Test(mms, stops_cleanly_wherever_memory_runs_out) {
    query query = query_of(throat_scene(0.4, 0.55, (vec2){0, 0}), "mms", ROD, "{'segments': 0, 'layers': 4}");
    size_t failures = 0;
    plan found = {PLAN_NOT_FOUND};
    for (size_t limit = 1000; found.status != PLAN_FOUND; limit += limit / 4) {
        allowance memory = {limit};
        budget budget = {.memory = &memory};
        workspace work = {arena_make(&budget)};
        refusal refusal;
        query.work = &work;
        failures += !trip_plan(&query, (target){(double[]){-3, 0, 1}}, (target){(double[]){3, 0, 2}}, &found,
                               &refusal);
        cr_assert(!found.stopped_at_gate && (found.status == PLAN_FOUND || budget.state == BUDGET_MEMORY));
        workspace_free(&work);
        cr_assert_eq(memory.used, 0);
    }
    cr_assert_gt(failures, 10);
}
