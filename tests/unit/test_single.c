/* What all the sampling planners must do, for every kind of robot. The final check judges each path. */
#include "base/clock.h"
#include "tests/unit/fixture.h"

SUITE(single);

typedef struct {
    const char *name, *parameters;
} variant;

#define FEW "'samples':250"

static const variant variants[] = {{"rrt", "{}"},
                                   {"rrt_connect", "{}"},
                                   {"rrg", "{" FEW "}"},
                                   {"rrt_star", "{" FEW "}"},
                                   {"lbt_rrt", "{" FEW "}"},
                                   {"lbt_rrt", "{'lazy':true," FEW "}"},
                                   {"fmt", "{" FEW "}"},
                                   {"mplb", "{" FEW "}"}};

#define EACH_VARIANT \
    for (const variant *variant = variants; variant < variants + COUNT_OF(variants); variant++)

static const char *const yard = "{'boundary':[[0,0],[10,0],[10,8],[0,8]],'obstacles':[{'polygon':[[4.5,2.5],["
                                "5.5,2.5],[5.5,5],[4.5,5]]}]}";
static const char *const hall =
    "{'bounds':{'min':[0,0,0],'max':[10,8,4]},'obstacles':[{'box':{'min':[4.5,2.5,-1],'max':[5.5,5,5]}}]}";
static const char *const wall = "[{'wall':{'points':[[7,-1],[7,9]],'thickness':0.01}}]";

#define CART "'footprint':[[-0.4,-0.2],[0.4,-0.2],[0.4,0.2],[-0.4,0.2]]"
#define WEDGE "'convex':[[0,0,0],[0.6,0,0],[0,0.3,0],[0,0,0.2]]"

static const struct {
    const char *robot, *start, *goal;
} trips[] = {
    {"{}", "[4.5,4]", "[5.5,4]"},
    {"{" CART "}", "[0.4,4,0]", "[9,4]"},
    {"{" CART ",'drive':'differential'}", "[1,4,0]", "[9.6,4,0]"},
    {"{'radius':0.2,'drive':'differential'}", "[1,4,2]", "[9,4]"},
    {"{" CART ",'drive':'dubins','turning_radius':0.5}", "[1,4,0]", "[8,4,3]"},
    {"{'team':[{'radius':0.3},{'radius':0.3}]}", "[[2,4],[8,4]]", "[[8,4],[2,4]]"},
    {"{'chain':{'links':[0.5,0.5]}}", "[[1,4],[1.5,4],[2,4]]", "[{'joint':2,'center':[8,4],'radius':0.3}]"},
    {"{" WEDGE "}", "[1,4,2,0,0,0,1]", "[9,4,2]"},
};

static plan plan_trip(const query *query, const char *start, const char *goal) {
    return plan_between(query, target_from(query, start), target_from(query, goal));
}

Test(single, every_planner_serves_every_robot) {
    test_budget.deadline = clock_now() + 60 * SECOND;
    for (size_t i = 0; i < COUNT_OF(trips); i++) {
        const scene *scene = scene_of(strstr(trips[i].robot, "convex") ? hall : yard);
        EACH_VARIANT {
            query query = query_of(scene, variant->name, trips[i].robot, variant->parameters);
            query.simplify = (i + (size_t)(variant - variants)) % 2;
            plan planned = plan_trip(&query, trips[i].start, trips[i].goal);
            cr_expect_eq(planned.status, PLAN_FOUND, "%s for %s: %s", variant->name, trips[i].robot,
                         planned.reason);
            cr_expect(planned.samples > 0 && planned.motion_checks > 0);
        }
    }
}

Test(single, a_seed_gives_one_path_and_shortcuts_never_raise_its_cost) {
    static const weights odd[] = {{1, 0}, {0, 1}, {1e6, 1e-3}, {0.5, 20}};
    EACH_VARIANT {
        query query = query_of(scene_of(yard), variant->name, "{" CART "}", variant->parameters);
        query.weights = odd[(size_t)(variant - variants) % COUNT_OF(odd)];
        plan shortened = plan_trip(&query, "[1,4,0]", "[9,4,1]");
        query.simplify = false;
        plan first = plan_trip(&query, "[1,4,0]", "[9,4,1]"), again = plan_trip(&query, "[1,4,0]", "[9,4,1]");
        cr_assert(first.status == PLAN_FOUND && first.path.count == again.path.count, "%s", variant->name);
        cr_assert_arr_eq(first.path.items, again.path.items, first.path.count * sizeof(pose));
        cr_assert_leq(shortened.measure.cost, first.measure.cost * (1 + 1e-9));
    }
}

Test(single, a_robot_for_which_nothing_costs_anything_still_gets_there) {
    EACH_VARIANT {
        query query = query_of(scene_of(yard), variant->name, "{'radius':0.2}", variant->parameters);
        query.weights = (weights){0, 1};
        cr_assert_eq(plan_trip(&query, "[1,4]", "[9,4]").status, PLAN_FOUND, "%s", variant->name);
    }
}

Test(single, a_team_on_wheels_keeps_the_motions_that_were_tested) {
    const char *team =
        "{'team':[{" CART ",'drive':'reeds_shepp','turning_radius':0.5},{" CART ",'drive':'differential'}]}";
    query query = query_of(scene_of(yard), "rrt_connect", team, "{}");
    query.weights = (weights){1, 9};
    for (query.seed = 1; query.seed <= 6; query.seed++)
        cr_assert_eq(plan_trip(&query, "[[2,4,0],[8,4,0]]", "[[8,4,1],[2,4]]").status, PLAN_FOUND);
}

Test(single, any_goal_bias_works_and_no_step_is_too_long) {
    for (int i = 0; i < 4; i++) {
        query query = query_of(scene_of(yard), i % 2 ? "rrt" : "rrt_connect", "{'radius':0.2}",
                               json_text("{'goal_bias':%d,'step':0.4}", i / 2));
        query.simplify = false;
        plan planned = plan_trip(&query, "[1,4]", "[9,4]");
        cr_assert_eq(planned.status, PLAN_FOUND);
        for (size_t step = 1; step < planned.path.count; step++)
            cr_assert_leq(vec_distance(planned.path.items[step - 1].at, planned.path.items[step].at),
                          0.4 + 1e-9);
    }
}

static plan plan_sealed(const char *planner, const char *parameters) {
    query query = query_of(scene_of(yard), planner, "{'radius':0.2}", parameters);
    query_avoid(&query, wall);
    plan planned = plan_trip(&query, "[1,4]", "[9,4]");
    cr_assert(planned.status == PLAN_NOT_FOUND && planned.samples > 0 && planned.motion_checks > 0, "%s",
              planner);
    return planned;
}

Test(single, the_samples_run_out) {
    for (const variant *variant = variants + 2; variant < variants + COUNT_OF(variants); variant++) {
        plan planned = plan_sealed(variant->name, variant->parameters);
        cr_assert(planned.samples == 250 && strstr(planned.reason, "raise samples"));
    }
}

Test(single, a_search_with_no_deadline_ends_before_the_memory_does) {
    static const char *const names[] = {"rrt",     "rrt_connect", "rrg",  "rrt_star",
                                        "lbt_rrt", "fmt",         "mplb", "grid"};
    static allowance memory = {.limit = 1 << 20};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        query query = query_of(scene_of(yard), names[i], "{'radius':0.2}", i == 7 ? "{'cell':0.01}" : "{}");
        query_avoid(&query, wall);
        budget own = {.memory = &memory};
        workspace work = {arena_make(&own)};
        query.work = &work;
        plan planned = plan_trip(&query, "[1,4]", "[9,4]");
        cr_assert(planned.status == PLAN_NOT_FOUND && strstr(planned.reason, "--memory-mb"), "%s", names[i]);
        workspace_free(&work);
        cr_assert_eq(memory.used, 0);
    }
}

/* Without the optimiser's own limit, the first leg would take all the time that there is. */
Test(single, an_optimiser_leaves_time_for_the_other_legs) {
    query query = query_of(scene_of(yard), "rrt_star", "{'radius':0.2}", "{'budget_ms':1e6}");
    target via = target_from(&query, "[9,4]");
    query.via = &via;
    query.via_count = 1;
    test_budget.deadline = clock_now() + 600 * MILLISECOND;
    cr_assert_eq(plan_trip(&query, "[1,4]", "[1,3]").status, PLAN_FOUND);
}
