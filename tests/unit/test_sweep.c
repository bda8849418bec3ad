#include "tests/unit/oracle.h"

ORACLE_SUITE(sweep);

static const char *const robots[] = {
    "{}",
    "{'radius': 0.4}",
    "{'footprint': [[-0.7,-0.3],[0.7,-0.3],[0.7,0.3],[-0.7,0.3]]}",
    "{'footprint': [[0,0],[1.3,0],[1.3,0.3],[0.3,0.3],[0.3,0.9],[0,0.9]], 'clearance': 0.1}",
    "{'footprint': [[1,1],[1.6,1.1],[1.2,1.7]]}",
};

static collision check(const scene *scene, const char *robot, const pose *poses, size_t count) {
    terrain terrain = terrain_of(scene, NULL);
    return sweep_path(&terrain, &robot_of(robot)->body, poses, count, &test_arena);
}

#define CHECK(scene, robot, ...) check(scene, robot, (pose[]){__VA_ARGS__}, COUNT_OF(((pose[]){__VA_ARGS__})))
#define AT(x, y) \
    { {x, y}, 0 }

/* The least distance from the body to what is blocked, at `samples` instants of the step. */
static double least_gap(const GEOSPreparedGeometry *blocked, const body *body, pose from, pose to,
                        int samples) {
    double least = INFINITY, turn = angle_wrap(to.heading - from.heading);
    for (int i = 0; i <= samples && least > 0; i++) {
        double gap, share = (double)i / samples;
        GEOSPreparedDistance(
            blocked, oracle_body(body, (pose){vec_lerp(from.at, to.at, share), from.heading + share * turn}),
            &gap);
        least = lesser(least, gap - body->pad);
    }
    return least;
}

Test(sweep, agrees_with_dense_sampling) {
    size_t verdicts[2] = {0};
    for (uint64_t seed = 0; seed < 10; seed++) {
        const scene *scene = lattice_scene(seed, 16, 8);
        GEOSGeometry *all = oracle_polygon(&(chain){(vec2[]){{-9, -9}, {30, -9}, {30, 30}, {-9, 30}}, 4}, 1);
        const GEOSPreparedGeometry *blocked =
            GEOSPrepare(oracle_keep(GEOSDifference(all, oracle_free_space(scene, NULL))));
        const body *body = &robot_of(robots[seed % 5])->body;
        terrain terrain = terrain_of(scene, NULL);
        rng rng = {seed};
        for (int i = 0; i < 120; i++) {
            pose step[2] = {{random_point(&rng, scene->extent), 0}};
            step[0].heading = rng_between(&rng, -4, 4);
            step[1].at = vec_add(step[0].at, random_point(&rng, (box2){{-1.5, -1.5}, {1.5, 1.5}}));
            step[1].heading = step[0].heading + (i % 3 ? rng_between(&rng, -3, 3) : 0);
            double gap = least_gap(blocked, body, step[0], step[1], 100);
            double between_samples = (vec_distance(step[0].at, step[1].at) + 3 * body->reach) / 200;
            bool hits = sweep_path(&terrain, body, step, 2, &test_arena).owner != OWNER_NONE;
            cr_assert(hits ? gap <= between_samples : gap > 0, "seed %lu, step %d, gap %g", seed, i, gap);
            verdicts[hits]++;
        }
        GEOSPreparedGeom_destroy(blocked);
    }
    cr_expect(verdicts[0] > 300 && verdicts[1] > 300);
}

#define ROOM "{'boundary': [[0,0],[10,0],[10,10],[0,10]], 'obstacles': "
#define PILLAR ROOM "[{'polygon': [[4,4],[6,4],[6,6],[4,6]]}]}"

Test(sweep, a_body_may_touch_and_not_overlap) {
    const scene *scene = scene_of(PILLAR);
    cr_expect_eq(
        CHECK(scene, "{}", AT(0, 0), AT(0, 4), AT(6, 4), AT(6, 6), AT(2, 6), AT(6, 2.1), AT(10, 0)).owner, 0);
    cr_expect_eq(
        CHECK(scene, "{}", AT(0, 0), AT(0, 4), AT(6, 4), AT(6, 6), AT(3, 6), AT(3, 5), AT(5, 3), AT(10, 0))
            .owner,
        OWNER_NONE);
    cr_expect_eq(CHECK(scene, "{}", AT(1, 4.00001), AT(9, 4.00001)).owner, 0);
    cr_expect_eq(CHECK(scene, "{}", AT(4, 5), AT(6, 5)).owner, 0);
    cr_expect_eq(CHECK(scene, "{}", AT(4, 4), AT(6, 6)).owner, 0);
    cr_expect_eq(CHECK(scene, robots[1], AT(1, 3.6), AT(9, 3.6)).owner, OWNER_NONE);
    cr_expect_eq(CHECK(scene, robots[1], AT(1, 3.60001), AT(9, 3.60001)).owner, 0);
    cr_expect_eq(CHECK(scene, robots[2], AT(0.7, 3.7), AT(9.3, 3.7)).owner, OWNER_NONE);
    cr_expect_eq(CHECK(scene, robots[2], AT(0.7, 3.7), AT(9.30001, 3.7)).owner, OWNER_BOUNDARY);
}

Test(sweep, a_body_wholly_inside_or_round_an_obstacle_hits_it) {
    const scene *scene = scene_of(
        ROOM "[{'polygon': [[1,1],[5,1],[5,5],[1,5]]}, {'circle': {'center': [8,8], 'radius': 0.01}}]}");
    for (size_t i = 0; i < 4; i++) {
        cr_expect_eq(CHECK(scene, robots[i], AT(3, 3)).owner, 0);
        cr_expect_eq(CHECK(scene, robots[i], AT(30, 3), AT(31, 3)).owner, OWNER_BOUNDARY);
        cr_expect_eq(CHECK(scene, robots[i], AT(7.995, 7.995)).owner, 1);
    }
}

Test(sweep, an_edge_along_the_seam_of_a_footprint_hits_it) {
    const char *ell = "{'footprint': [[0,0],[2,0],[2,1],[1,1],[1,2],[0,2]]}";
    const scene *below = scene_of(ROOM "[{'polygon': [[3,3],[8,3],[8,8]]}]}"),
                *above = scene_of(ROOM "[{'polygon': [[3,3],[8,8],[3,8]]}]}"),
                *spike = scene_of(ROOM "[{'polygon': [[8,8],[4,4],[8,8],[9,8],[9,9]]}]}");
    cr_expect_eq(CHECK(below, ell, AT(4, 4)).owner, 0);
    cr_expect_eq(CHECK(above, ell, AT(4, 4)).owner, 0);
    cr_expect_eq(CHECK(spike, ell, AT(1, 1), AT(3, 3)).owner, OWNER_NONE);
    cr_expect_eq(CHECK(spike, ell, AT(1, 1), AT(3.1, 3.1)).owner, 0);
}

/* On a lattice, edges often run along seams, and a body often fits a gap exactly. */
Test(sweep, a_concave_footprint_on_the_lattice_hits_just_when_it_overlaps) {
    static const char *const shapes[] = {
        "[[0,0],[2,0],[2,1],[1,1],[1,2],[0,2]]", "[[0,0],[3,0],[3,2],[2,2],[2,1],[1,1],[1,2],[0,2]]",
        "[[0,0],[2,0],[2,1],[3,1],[3,2],[1,2],[1,1],[0,1]]", "[[0,0],[2,1],[0,2],[1,1]]"};
    for (uint64_t seed = 0; seed < 24; seed++) {
        const scene *scene = lattice_scene(seed, 12, 12);
        const GEOSGeometry *floor = oracle_free_space(scene, NULL);
        const char *robot = json_text("{'footprint': %s}", shapes[seed % COUNT_OF(shapes)]);
        for (int x = 0; x < 10; x++)
            for (int y = 0; y < 11; y++) {
                pose at = AT(x, y);
                bool overlaps =
                    oracle_area(oracle_keep(GEOSDifference(oracle_body(&robot_of(robot)->body, at), floor))) >
                    1e-9;
                cr_assert_eq(CHECK(scene, robot, at).owner != OWNER_NONE, overlaps, "seed %d at %d, %d",
                             (int)seed, x, y);
            }
    }
}

Test(sweep, a_point_cannot_slip_between_obstacles_that_touch) {
    const scene *corners =
        scene_of(ROOM "[{'polygon': [[3,3],[5,3],[5,5],[3,5]]}, {'polygon': [[5,5],[7,5],[7,7],[5,7]]}]}");
    cr_expect_neq(CHECK(corners, "{}", AT(4, 6), AT(6, 4)).owner, OWNER_NONE);
    cr_expect_neq(CHECK(corners, "{}", AT(4, 6), AT(5, 5), AT(6, 4)).owner, OWNER_NONE);
    cr_expect_neq(CHECK(corners, "{}", AT(1, 5), AT(9, 5)).owner, OWNER_NONE);
    cr_expect_eq(CHECK(corners, "{}", AT(4, 6), AT(5, 5), AT(1, 5)).owner, OWNER_NONE);
    const scene *sides =
        scene_of(ROOM "[{'polygon': [[3,3],[5,3],[5,5],[3,5]]}, {'polygon': [[5,3],[7,3],[7,5],[5,5]]}]}");
    cr_expect_neq(CHECK(sides, "{}", AT(5, 1), AT(5, 9)).owner, OWNER_NONE);
    cr_expect_neq(CHECK(sides, "{}", AT(5, 4)).owner, OWNER_NONE);
    const scene *rounds = scene_of(
        ROOM "[{'circle': {'center': [4,5], 'radius': 1}}, {'circle': {'center': [6,5], 'radius': 1}}]}");
    cr_expect_neq(CHECK(rounds, "{}", AT(5, 1), AT(5, 9)).owner, OWNER_NONE);
    cr_expect_eq(CHECK(rounds, "{}", AT(1, 6), AT(9, 6)).owner, OWNER_NONE);
}

Test(sweep, a_turn_is_checked_between_its_ends) {
    const scene *scene = scene_of(PILLAR);
    double reach = hypot(0.7, 0.3);
    cr_expect_eq(CHECK(scene, robots[2], {{5, 4 - reach}, 0}, {{5, 4 - reach}, 3}).owner, OWNER_NONE);
    collision found = CHECK(scene, robots[2], AT(1, 1), {{5, 4.00001 - reach}, 0}, {{5, 4.00001 - reach}, 3});
    cr_expect(found.owner == 0 && found.step == 1);
    cr_expect_eq(CHECK(scene, robots[2], {{5, 3.5}, 3}, {{5, 3.5}, -3}).owner, OWNER_NONE);
}

Test(sweep, the_spike_of_a_repaired_ring_still_blocks) {
    const scene *scene = scene_of(ROOM "[{'polygon': [[4,4],[6,4],[6,6],[5,6],[5,9],[5,6],[4,6]]}]}");
    cr_expect_eq(CHECK(scene, "{}", AT(1, 8), AT(9, 8)).owner, 0);
    query query = query_of(scene, "visibility", "{}", "{}");
    cr_expect_float_eq(plan_of(&query, spot_at(1, 8), spot_at(9, 8)).measure.length, 2 * sqrt(17), 1e-6);
}
