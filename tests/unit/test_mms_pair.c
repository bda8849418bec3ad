/* The mms planner for two footprints. Every path has also passed the team's swept check. */
#include "tests/unit/fixture.h"

#include <string.h>

SUITE(mms_pair);

/* Raise it for a longer hunt. */
#define SEEDS 1

enum { SIZE = 6, PLACES = SIZE * SIZE, STATES = PLACES * PLACES };

/* A domino and an L, each a little smaller than its squares of the lattice. */
#define PIECES                                                                                           \
    "{'team': [{'footprint': [[0.05,0.05],[1.95,0.05],[1.95,0.95],[0.05,0.95]], 'drive': 'translate'},"  \
    "{'footprint': [[0.05,0.05],[1.95,0.05],[1.95,0.95],[0.93,0.95],[0.93,1.95],[0.05,1.95]], 'drive': " \
    "'translate'}]}"

static void configuration_of(int state, double *at) {
    for (int member = 0; member < 2; member++, state /= PLACES) {
        int row = state % PLACES / SIZE;
        pose_store((pose){{state % SIZE, row}, 0}, at + 3 * member);
    }
}

static bool moves_freely(const query *query, int from, int to) {
    double ends[12];
    configuration_of(from, ends);
    configuration_of(to, ends + 6);
    return team_steps.sweep(&query->terrain, query->recipe.robot, ends, 2, &test_arena).owner == OWNER_NONE;
}

/* The state that takes the most moves of one square to reach. */
static int farthest_state(const query *query, int start) {
    static const int moves[] = {1, SIZE, PLACES, PLACES * SIZE};
    int queue[STATES] = {start}, count = 1;
    bool seen[STATES] = {false};
    seen[start] = true;
    for (int i = 0; i < count; i++)
        for (size_t j = 0; j < 2 * COUNT_OF(moves); j++) {
            int next = queue[i] + (j % 2 ? 1 : -1) * moves[j / 2];
            if (next >= 0 && next < STATES && !seen[next] && moves_freely(query, queue[i], next))
                seen[queue[count++] = next] = true;
        }
    return queue[count - 1];
}

Test(mms_pair, solves_the_sliding_puzzles_that_a_search_of_the_lattice_does) {
    size_t coordinated = 0;
    for (uint64_t seed = 0; seed < 24 * SEEDS; seed++) {
        query query = query_of(lattice_scene(seed, SIZE, 3), "auto", PIECES, "{}");
        cr_assert_str_eq(query.recipe.planner->name, "mms");
        rng rng = {seed};
        int start = 0;
        for (int tries = 0; tries < 200 && !moves_freely(&query, start, start); tries++)
            start = (int)rng_below(&rng, STATES);
        if (!moves_freely(&query, start, start))
            continue;
        double ends[12];
        configuration_of(start, ends);
        configuration_of(farthest_state(&query, start), ends + 6);
        plan found = plan_between(&query, (target){ends}, (target){ends + 6});
        cr_assert_eq(found.status, PLAN_FOUND, "seed %zu", seed);
        coordinated += found.samples > 0;
    }
    cr_assert_gt(coordinated, 4);
}

#define BOX "'footprint': [[-0.6,-0.3],[0.6,-0.3],[0.6,0.3],[-0.6,0.3]]"

/* A corridor with a bay on each side. */
static query corridor_query(const char *first, const char *second) {
    return query_of(
        scene_of("{'boundary': [[0,0],[3,0],[3,-1.5],[4.8,-1.5],[4.8,0],[10,0],[10,1],[7,1],[7,2.5],"
                 "[5.2,2.5],[5.2,1],[0,1]]}"),
        "mms", json_text("{'team': [{" BOX "%s}, {" BOX "%s}]}", first, second), "{'layers': 8}");
}

static plan swap_ends(const query *query, const char *goal) {
    return plan_between(query, target_from(query, "[[1,0.5,0],[9,0.5,0]]"), target_from(query, goal));
}

Test(mms_pair, members_pass_whatever_their_drives_and_clearances) {
    static const char *const kinds[][2] = {{"", ", 'drive': 'translate'"},
                                           {", 'clearance': 0.12", ""},
                                           {", 'clearance': 0.02", ", 'clearance': 0.1"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        query query = corridor_query(kinds[i][0], kinds[i][1]);
        query.simplify = i > 0;
        cr_assert_eq(swap_ends(&query, i ? "[[9,0.5,3.1],[1,0.5,0]]" : "[[9,0.5],[1,0.5]]").status,
                     PLAN_FOUND);
    }
}

Test(mms_pair, a_member_that_is_to_stay_makes_way_and_comes_back) {
    query query = corridor_query("", "");
    plan found = plan_between(&query, target_from(&query, "[[1,0.5,0],[7.6,0.5,0]]"),
                              target_from(&query, "[[9.2,0.5,0],[7.6,0.5,0]]"));
    cr_assert(found.status == PLAN_FOUND && found.measure.length > 11);
}

Test(mms_pair, the_overlay_holds_and_the_same_request_gives_the_same_path) {
    query query = corridor_query("", "");
    query_avoid(&query, "[{'polygon': [[5.2,1],[7,1],[7,2.5],[5.2,2.5]]}]");
    plan first = swap_ends(&query, "[[9,0.5,0],[1,0.5,0]]"),
         again = swap_ends(&query, "[[9,0.5,0],[1,0.5,0]]");
    cr_assert(first.status == PLAN_FOUND && first.path.count == again.path.count);
    cr_assert_arr_eq(first.path.numbers, again.path.numbers, first.path.count * 6 * sizeof(double));
    query_avoid(&query, "[{'wall': {'points': [[5,0],[5,1]], 'thickness': 0.1}}]");
    cr_assert_eq(swap_ends(&query, "[[9,0.5,0],[1,0.5,0]]").status, PLAN_NO_PATH);
}
