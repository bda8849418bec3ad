/* The tether planner where the oracle cannot follow: on walls and corners, among round things, far from the
 * origin, and short of memory. */
#include "planners/tether/classes.h"
#include "tests/unit/fixture.h"

SUITE(tether_places);

enum { ROUNDS = 6 };

static double span_of_cable(chain line) {
    double length = 0;
    for (size_t i = 1; i < line.count; i++)
        length += vec_distance(line.points[i - 1], line.points[i]);
    return length;
}

/* With a step, places fall on walls, corners and each other's lines. */
static spot free_spot(const scene *scene, const body *body, rng *rng, double step) {
    terrain terrain = terrain_of(scene, NULL);
    for (;;) {
        vec2 at = random_point(rng, scene->extent);
        spot spot = spot_at(round(at.x / step) * step, round(at.y / step) * step);
        if (sweep_pose(&terrain, body, spot.pose, &test_arena) == OWNER_NONE)
            return spot;
    }
}

/* Drives about with one cable. The stored graph and the one that is unfolded on the way must agree, the cable
 * must be one that the planner takes back, and no trip can beat the untethered robot's. */
static size_t drive_about(const scene *scene, const char *robot, double length, double step, uint64_t seed) {
    rng rng = {seed};
    spot at = free_spot(scene, &robot_of(robot)->body, &rng, step);
    const char *cable = json_text("'base': [%.17g,%.17g], 'length': %g", at.pose.at.x, at.pose.at.y, length);
    query stored = query_of(scene, "tether", robot, json_text("{%s}", cable));
    query unfolded = query_of(scene, "tether", robot, json_text("{%s, 'graph_mb': 0}", cable));
    query loose = query_of(scene, "visibility", robot, "{'label_effort': 0}");
    size_t lengthened = 0;
    for (int trip = 0; trip < 60; trip++) {
        spot goal = free_spot(scene, &stored.recipe.robot->body, &rng, step);
        plan one = plan_of(&stored, at, goal), other = plan_of(&unfolded, at, goal),
             least = plan_of(&loose, at, goal);
        cr_assert_eq(one.status, other.status, "seed %lu, trip %d", seed, trip);
        cr_assert(one.status != PLAN_NOT_FOUND || least.status == PLAN_NOT_FOUND, "seed %lu, trip %d: %s",
                  seed, trip, one.reason);
        if (one.status != PLAN_FOUND)
            continue;
        cr_assert_float_eq(one.measure.length, other.measure.length, 1e-5, "seed %lu, trip %d", seed, trip);
        cr_assert_leq(span_of_cable(one.cable), length + 2e-7 * scene->diagonal);
        cr_assert_geq(one.measure.length, least.measure.length - 0.02, "seed %lu, trip %d", seed, trip);
        lengthened += one.measure.length > least.measure.length + 0.02;
        stored.cable = unfolded.cable = one.cable;
        at = goal;
    }
    return lengthened;
}

Test(tether_places, ends_and_bases_may_lie_on_walls_and_corners) {
    const char *robots[] = {
        "{}", "{'radius': 0.25}",
        "{'footprint': [[0,0],[0.5,0],[0.5,0.25],[0.25,0.25],[0.25,0.5],[0,0.5]], 'drive': 'translate'}"};
    size_t lengthened = 0;
    for (uint64_t seed = 0; seed < 3 * ROUNDS; seed++)
        lengthened += drive_about(lattice_scene(seed, 18, 12), robots[seed % 3], 21, 0.25, seed);
    cr_assert_geq(lengthened, 20);
}

static const scene *pillars(uint64_t seed, double origin) {
    rng rng = {seed};
    const char *list = json_text("{'wall': {'points': [[%.1f,%.1f],[%.1f,%.1f]], 'thickness': 0.2}}",
                                 origin + 2, origin + 2, origin + 5, origin + 3);
    for (int i = 0; i < 6; i++) {
        vec2 at = random_point(&rng, (box2){{origin, origin}, {origin + 12, origin + 12}});
        list = json_text("%s, {'circle': {'center': [%.0f,%.0f], 'radius': %g}}", list, at.x, at.y,
                         i % 2 ? 0.5 : 1.25);
    }
    return scene_of(
        json_text("{'boundary': [[%.0f,%.0f],[%.0f,%.0f],[%.0f,%.0f],[%.0f,%.0f]], 'obstacles': [%s]}",
                  origin, origin, origin + 12, origin, origin + 12, origin + 12, origin, origin + 12, list));
}

Test(tether_places, round_obstacles_serve_also_far_from_the_origin) {
    size_t lengthened = 0;
    for (uint64_t seed = 0; seed < 2 * ROUNDS; seed++)
        lengthened += drive_about(pillars(seed, seed % 4 < 2 ? 0 : 5e6), seed % 2 ? "{}" : "{'radius': 0.2}",
                                  15, 0.25, seed);
    cr_assert_geq(lengthened, 20);
}

#define ROUND_HALL                                                                                        \
    "{'boundary': [[0,0],[20,0],[20,20],[0,20]], 'obstacles': [{'circle': {'center': [10,10], 'radius': " \
    "2}}]}"

/* Such a lay is inside the polygon that stands for the pillar nearly all the way. */
Test(tether_places, a_lay_may_hug_a_true_circle) {
    enum { POINTS = 5000 };
    query query = query_of(scene_of(ROUND_HALL), "tether", "{}", "{'base': [12,10], 'length': 27}");
    query.cable = (chain){arena_new(&test_arena, vec2, POINTS + 1), POINTS + 1};
    for (size_t i = 0; i <= POINTS; i++)
        query.cable.points[i] =
            vec_step((vec2){10, 10}, vec_heading(4 * M_PI * (double)i / POINTS), i % POINTS ? 2 + 1e-5 : 2);
    plan near = plan_of(&query, spot_at(12, 10), spot_at(12, 11));
    cr_assert_float_eq(near.measure.length, 1, 1e-6);
    cr_assert(span_of_cable(near.cable) >= 8 * M_PI + 1 && span_of_cable(near.cable) <= 8.08 * M_PI + 1);
    plan far = plan_of(&query, spot_at(12, 10), spot_at(12, 19));
    cr_assert(span_of_cable(far.cable) >= 4 * M_PI + 9 && span_of_cable(far.cable) <= 4.04 * M_PI + 9);
}

/* The sides that an arc crosses, walked there and back, must all be struck out. */
Test(tether_places, every_arc_has_a_sleeve_that_its_reverse_undoes) {
    for (uint64_t seed = 0; seed < 2 * ROUNDS; seed++) {
        const scene *scene = lattice_scene(seed, 24, 30);
        vec2 base = free_spot(scene, &cable_body, &(rng){seed}, 0.1).pose.at;
        query query = query_of(scene, "tether", "{}",
                               json_text("{'base': [%g,%g], 'length': 99, 'graph_mb': 0}", base.x, base.y));
        const tether_range *range = &((const tether_map *)query.map)->range;
        const corner_graph *graph = &range->robot.graph;
        sleeve sleeve = {0};
        for (uint32_t node = 0; node < 2 * graph->corner_count; node++) {
            for (uint32_t arc = graph->first_arc[node]; arc < graph->first_arc[node + 1]; arc++) {
                site from, to;
                if (!range_site(range, graph->corners[node / 2].at, &from) ||
                    !range_site(range, graph->corners[graph->arcs[arc].to / 2].at, &to) ||
                    !sleeve_extend(&sleeve, &range->cable.mesh, from, to, range->graze, &test_arena) ||
                    !sleeve_extend(&sleeve, &range->cable.mesh, to, from, range->graze, &test_arena) ||
                    sleeve.count > 0)
                    cr_assert_fail("seed %lu, arc %u", seed, arc);
            }
        }
    }
}

#define POSTS                                                                                     \
    "{'boundary': [[0,0],[20,0],[20,20],[0,20]], 'obstacles': [{'polygon': [[4,4],[5,4],[5,5]]}," \
    "{'polygon': [[9,12],[10,12],[10,13]]}, {'polygon': [[14,6],[15,6],[15,7]]}]}"

static roadmap build_within(const query *query, budget *budget, arena *memory) {
    roadmap made;
    *memory = arena_make(budget);
    return roadmap_build(&made, query->scene, &query->recipe, memory) ? made : (roadmap){0};
}

Test(tether_places, a_build_is_the_same_on_any_number_of_threads) {
    query query = query_of(pillars(1, 0), "tether", "{'radius': 0.1}", "{'base': [0.5,0.5], 'length': 18}");
    arena memory[2];
    roadmap alone = build_within(&query, &(budget){.threads = 1}, &memory[0]);
    roadmap together = build_within(&query, &(budget){.threads = 3}, &memory[1]);
    cr_assert(alone.size > 0 && alone.size == together.size &&
              memcmp(alone.bytes, together.bytes, alone.size) == 0);
    arena_free(&memory[0]);
    arena_free(&memory[1]);
}

Test(tether_places, a_build_that_would_pass_the_memory_limit_stops_with_that_cause) {
    query query =
        query_of(scene_of(POSTS), "tether", "{}", "{'base': [1,1], 'length': 1e300, 'graph_mb': 0}");
    query.recipe.parameters[TETHER_GRAPH_MB] = 4096;
    for (size_t limit = 1 << 10; limit <= 1 << 24; limit *= 2) {
        allowance allowance = {limit};
        budget budget = {.memory = &allowance};
        arena memory;
        cr_assert_null(build_within(&query, &budget, &memory).map);
        cr_assert_eq(budget.state, BUDGET_MEMORY);
        arena_free(&memory);
        cr_assert_eq(allowance.used, 0);
    }
}

/* Running short must never pass for a proof that there is no path, or for a fault in the lay. */
Test(tether_places, a_query_that_runs_out_of_memory_says_so) {
    query query = query_of(scene_of(POSTS), "tether", "{'radius': 0.3}", "{'base': [1,1], 'length': 29}");
    query_avoid(&query, "[{'polygon': [[9,7],[10,7],[10,8]]}]");
    query.cable = (chain){(vec2[]){{1, 1}, {9, 15}, {13, 13}, {13, 4}}, 4};
    double length = plan_of(&query, spot_at(13, 4), spot_at(3, 1)).measure.length;
    for (size_t limit = 1 << 10, answered = 0; !answered; limit += 1 << 12) {
        allowance allowance = {limit};
        budget budget = {.memory = &allowance};
        workspace work = {arena_make(&budget)};
        plan plan;
        refusal refusal;
        query.work = &work;
        answered =
            trip_plan(&query, (target){(double[]){13, 4, 0}}, (target){(double[]){3, 1, 0}}, &plan, &refusal);
        cr_assert(answered ? plan.measure.length == length : refusal.error.code == ERROR_TOO_LARGE,
                  "%zu bytes", limit);
        workspace_free(&work);
    }
    cr_assert_gt(length, 14, "the cable plays no part");
}

/* The classes are countless, and the cable is soon taut on every trip. Trying them all would take gigabytes.
 */
Test(tether_places, a_long_cable_in_a_field_of_posts_takes_little_memory) {
    rng rng = {1};
    const char *posts = "";
    for (int i = 0; i < 60; i++) {
        vec2 at = random_point(&rng, (box2){{1, 1}, {29, 29}});
        posts = json_text("%s%s{'polygon': [[%g,%g],[%g,%g],[%g,%g]]}", posts, i ? "," : "", at.x, at.y,
                          at.x + 0.1, at.y, at.x, at.y + 0.1);
    }
    const scene *field =
        scene_of(json_text("{'boundary': [[0,0],[30,0],[30,30],[0,30]], 'obstacles': [%s]}", posts));
    for (int has_size = 0; has_size < 2; has_size++) {
        query query = query_of(field, "tether", has_size ? "{'radius': 0.1}" : "{}",
                               "{'base': [0.5,0.5], 'length': 45, 'graph_mb': 0}");
        budget budget = {.memory = &(allowance){4 << 20}};
        workspace work = {arena_make(&budget)};
        query.work = &work;
        spot at = spot_at(0.5, 0.5);
        for (int trip = 0; trip < 30; trip++) {
            spot goal = free_spot(field, &query.recipe.robot->body, &rng, 0.01);
            plan plan = plan_of(&query, at, goal);
            cr_assert_eq(plan.status, PLAN_FOUND);
            query.cable = (chain){arena_copy(&test_arena, plan.cable.points, plan.cable.count, sizeof(vec2)),
                                  plan.cable.count};
            at = goal;
            arena_rewind(&work.arena, (arena_mark){0});
        }
        workspace_free(&work);
    }
}
