/* A chain's steps and its space, against dense sampling and against each other. */
#include "geometry/sweep/sweep_link.h"
#include "planners/linkage/posing.h"
#include "planners/linkage/swing.h"
#include "planners/spaces/space.h"
#include "tests/unit/fixture.h"

SUITE(linkage);

static const char *const chains[] = {
    "{'chain': {'links': [1]}}",
    "{'chain': {'links': [1, 1, 1, 1, 1]}}",
    "{'chain': {'links': [0.5, 1.5, 0.02, 1, 0.3, 0.3, 0.7, 0.4, 0.4]}, 'clearance': 0.1}",
    "{'chain': {'links': [1, 1, 1], 'closed': true}}",
    "{'chain': {'links': [0.6, 0.6, 0.9, 0.6, 0.3, 0.6, 0.6, 0.6], 'closed': true}}",
    "{'chain': {'links': [1, 1, 1, 1], 'anchor': {'joint': 1, 'at': [6.1, 5.7]}}}",
    "{'chain': {'links': [1, 1, 1, 1, 1], 'closed': true, 'anchor': {'joint': 3, 'at': [6.1, 5.7]}}}",
};

static space space_of(const scene *scene, const char *chain) {
    space space;
    cr_assert(space_open(&space, robot_of(json_text("%s", chain)), scene, terrain_of(scene, NULL),
                         (weights){1, 0}, &test_arena));
    return space;
}

static vec2 stroke_at(stroke stroke, double time) {
    return vec_lerp(stroke.from, stroke.to, time);
}

Test(linkage, a_link_nears_a_point_when_dense_samples_do) {
    rng rng = {1};
    box2 square = {{-1, -1}, {1, 1}}, nudge = {{-0.3, -0.3}, {0.3, 0.3}};
    size_t near = 0;
    for (int round = 0; round < 3000; round++) {
        stroke a = {random_point(&rng, square), random_point(&rng, square)};
        stroke p = {random_point(&rng, square), random_point(&rng, square)};
        vec2 link = vec_heading(rng_between(&rng, -4, 4));
        stroke b = {vec_add(a.from, link), vec_add(vec_add(a.to, link), random_point(&rng, nudge))};
        double least = INFINITY;
        for (int i = 0; i <= 500; i++)
            least = lesser(least, sqrt(segment_gap2(stroke_at(a, i / 500.0), stroke_at(b, i / 500.0),
                                                    stroke_at(p, i / 500.0))));
        cr_assert(link_nears_point(a, b, p, least + 2e-7, 1e-7), "round %d", round);
        cr_assert(least < 0.01 || !link_nears_point(a, b, p, least - 0.008, 1e-7), "round %d", round);
        near += least < 0.01;
    }
    cr_assert(near > 100 && near < 2900);
}

/* By brute force over all pairs, with the robot's clearance and `extra`. */
static bool anything_within(const scene *scene, const robot *robot, const double *at, double extra) {
    const linkage *linkage = &robot->linkage;
    for (size_t i = 0; i < linkage->link_count; i++) {
        vec2 a = joint_at(at, i), b = joint_at(at, link_end(linkage, i));
        for (size_t j = 0; j < scene->region.edges.count; j++) {
            const region_edge *edge = &scene->region.edges.items[j];
            if (segments_within(a, b, edge->a, edge->b, robot->clearance + edge->radius + extra))
                return true;
        }
        for (size_t j = 0; j < robot->width / 2; j++) {
            size_t end = link_end(linkage, j), own_end = link_end(linkage, i);
            if (j != i && j != own_end &&
                (segment_gap2(a, b, joint_at(at, j)) < extra * extra ||
                 (j < linkage->link_count && end != i &&
                  segments_within(a, b, joint_at(at, j), joint_at(at, end), extra))))
                return true;
        }
    }
    return false;
}

static bool samples_come_within(const scene *scene, const robot *robot, const path *path, size_t step,
                                int samples, double extra) {
    double at[MOST_WIDTH];
    for (int i = 0; i <= samples; i++) {
        linkage_steps.blend(robot, path_at(path, robot, step), path_at(path, robot, step + 1),
                            (double)i / samples, at);
        if (anything_within(scene, robot, at, extra))
            return true;
    }
    return false;
}

/* Two free states, and the waypoints between them. */
static bool draw_motion(space *space, rng *rng, double *from, double *to, path *steps) {
    double far[MOST_STRIDE];
    if (!space_sample_free(space, rng, 300, from))
        return false;
    space_sample(space, rng, far);
    space_steer(space, from, far, rng_between(rng, 0, 0.5), to);
    *steps = (path){.count = 0};
    return space_admit(space, to) && path_push(steps, space->robot, from, &test_arena) &&
           space_trace(space, from, to, steps, &test_arena);
}

Test(linkage, the_quick_check_the_final_check_and_dense_samples_agree) {
    size_t free = 0, hits = 0, doubted = 0;
    for (uint64_t seed = 0; seed < 6 * COUNT_OF(chains); seed++) {
        const scene *scene = lattice_scene(seed, 12, 5);
        space space = space_of(scene, chains[seed % COUNT_OF(chains)]);
        rng rng = {seed};
        double from[MOST_STRIDE], to[MOST_STRIDE];
        path steps;
        for (int round = 0; round < 60; round++) {
            if (!draw_motion(&space, &rng, from, to, &steps))
                continue;
            verdict verdict = trip_check(&space.terrain, space.robot, &steps, &test_arena);
            bool certified = space_certify(&space, from, to), hit = verdict.collision.owner != OWNER_NONE;
            cr_assert(!certified || verdict_valid(verdict), "seed %lu round %d", seed, round);
            cr_assert_eq(certified, space_certify(&space, to, from));
            for (size_t i = 0; i < (verdict_valid(verdict) ? steps.count - 1 : verdict.collision.step); i++)
                cr_assert(!samples_come_within(scene, space.robot, &steps, i, 3, 1e-9), "seed %lu", seed);
            cr_assert(!hit ||
                      samples_come_within(scene, space.robot, &steps, verdict.collision.step, 400, 0.01));
            free += certified;
            hits += hit;
            doubted += !certified && verdict_valid(verdict);
        }
    }
    cr_assert(free > 500 && hits > 50 && doubted < free / 30, "%zu %zu %zu", free, hits, doubted);
}

Test(linkage, a_state_is_admitted_when_the_final_check_finds_it_free) {
    size_t free = 0;
    for (uint64_t seed = 0; seed < 3 * COUNT_OF(chains); seed++) {
        space space = space_of(lattice_scene(seed, 12, 6), chains[seed % COUNT_OF(chains)]);
        rng rng = {seed};
        double at[MOST_STRIDE];
        for (int round = 0; round < 300; round++) {
            space_sample(&space, &rng, at);
            bool admitted = space_admit(&space, at);
            bool fits = linkage_misfit(&space.robot->linkage, at) == space.robot->linkage.link_count;
            cr_assert_eq(admitted,
                         fits && linkage_steps.sweep(&space.terrain, space.robot, at, 1, &test_arena).owner ==
                                     OWNER_NONE);
            free += admitted;
        }
    }
    cr_assert(free > 500);
}

Test(linkage, a_motion_costs_its_waypoints_and_is_the_same_backwards) {
    const scene *scene = scene_of(json_text("{'boundary': [[0,0], [12,0], [12,12], [0,12]]}"));
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        space space = space_of(scene, chains[i]);
        const robot *robot = space.robot;
        rng rng = {i};
        double from[MOST_STRIDE], to[MOST_STRIDE];
        path out, back;
        for (int round = 0; round < 100; round++) {
            if (!draw_motion(&space, &rng, from, to, &out) || !space_certify(&space, from, to))
                continue;
            back = (path){.count = 0};
            cr_assert(path_push(&back, robot, to, &test_arena) &&
                      space_trace(&space, to, from, &back, &test_arena));
            cr_assert_eq(out.count, back.count);
            for (size_t j = 0; j < out.count; j++)
                cr_assert_arr_eq(path_at(&out, robot, j), path_at(&back, robot, out.count - 1 - j),
                                 robot->width * sizeof(double));
            double cost = path_measure_of(&out, robot, space.weights).cost;
            cr_assert_float_eq(space_distance(&space, from, to), cost, 1e-5 * (1 + cost));
            cr_assert_geq(space_distance(&space, from, to), space_bound(&space, from, to));
        }
    }
}

Test(linkage, ends_whose_links_are_as_far_off_as_allowed_can_be_joined) {
    space space = space_of(scene_of(json_text("{'boundary': [[0,0], [20,0], [20,20], [0,20]]}")), chains[1]);
    rng rng = {1};
    for (int round = 0; round < 300; round++) {
        double ends[2][MOST_STRIDE];
        vec2 links[MOST_JOINTS];
        links_draw(&space.robot->linkage, 1, &rng, links);
        for (size_t end = 0; end < 2; end++) {
            vec2 own[MOST_JOINTS], turn = vec_heading(rng_between(&rng, 0, round % 2 ? 2 : 0.05));
            for (size_t i = 0; i < 5; i++)
                own[i] = vec_scale(vec_turn(links[i], turn), 0.999 + 0.001 * rng_below(&rng, 3));
            linkage_lay(&space.robot->linkage, own, 0, (vec2){10, 10}, ends[end]);
        }
        path steps = {.count = 0};
        cr_assert(path_push(&steps, space.robot, ends[0], &test_arena) &&
                  space_trace(&space, ends[0], ends[1], &steps, &test_arena));
        cr_assert(verdict_valid(trip_check(&space.terrain, space.robot, &steps, &test_arena)), "round %d",
                  round);
    }
}

Test(linkage, regions_round_a_configuration_can_be_reached) {
    const scene *scene = scene_of(json_text("{'boundary': [[0,0], [12,0], [12,12], [0,12]]}"));
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        space space = space_of(scene, chains[i]);
        const linkage *linkage = &space.robot->linkage;
        rng rng = {i};
        int solved = 0;
        for (int round = 0; round < 50; round++) {
            double known[MOST_STRIDE], near[MOST_STRIDE], found[MOST_STRIDE];
            cr_assert(space_sample_free(&space, &rng, 9999, known) &&
                      space_sample_free(&space, &rng, 9999, near));
            joint_region regions[3];
            for (size_t j = 0; j < 3; j++) {
                size_t joint = rng_below(&rng, (uint32_t)linkage_joint_count(linkage));
                regions[j] = (joint_region){joint, joint_at(known, joint), round % 2 ? 0.3 : 0.01};
            }
            target goal = {.region_count = 1 + rng_below(&rng, 3), .regions = regions};
            bool met = false;
            for (int tries = 0; !met && tries < 20; tries++)
                met = space_sample_goal(&space, &goal, tries ? NULL : near, &rng, found);
            cr_assert(!met || (target_met(&goal, space.robot, found) &&
                               !linkage_steps.fault(space.robot, found, found, 0)));
            solved += met;
        }
        cr_assert_geq(solved, 48, "chain %zu: %d", i, solved);
    }
}

static uint32_t blocker(const char *obstacles, const char *chain, const double *waypoints, size_t count) {
    const scene *scene =
        scene_of(json_text("{'boundary': [[0,0], [10,0], [10,10], [0,10]], 'obstacles': [%s]}", obstacles));
    terrain terrain = terrain_of(scene, NULL);
    return linkage_steps.sweep(&terrain, robot_of(json_text("%s", chain)), waypoints, count, &test_arena)
        .owner;
}

Test(linkage, a_link_may_touch_but_not_pass_through) {
    const char *bar = chains[0], *square = "{'polygon': [[4,4], [5,4], [5,5], [4,5]]}";
    const char *seam = "{'polygon': [[4,4], [5,4], [5,5], [4,5]]}, {'polygon': [[4,5], [5,5], [5,6], [4,6]]}";
    const char *pinch =
        "{'polygon': [[4,4], [5,4], [5,5], [4,5]]}, {'polygon': [[5,5], [6,5], [6,6], [5,6]]}";
    const double along[] = {1, 5, 2, 5, 7, 5, 8, 5}, onto[] = {4, 7, 5, 7, 4, 5, 5, 5};
    const double across[] = {4, 7, 5, 7, 4, 2, 5, 2}, past[] = {5, 7, 6, 7, 5, 2, 6, 2};
    cr_assert_eq(blocker(square, bar, along, 2), OWNER_NONE);
    cr_assert_eq(blocker(square, bar, onto, 2), OWNER_NONE);
    cr_assert_eq(blocker(square, bar, past, 2), OWNER_NONE);
    cr_assert_eq(blocker(square, bar, across, 2), 0);
    cr_assert_neq(blocker(seam, bar, along, 2), OWNER_NONE);
    cr_assert_neq(blocker(pinch, bar, along, 2), OWNER_NONE);
    cr_assert_eq(blocker("{'polygon': [[4.2,4], [4.2001,4], [4.2,4.0001]]}", bar, across, 2), 0);
    cr_assert_eq(blocker("{'circle': {'center': [4.2,4], 'radius': 0.0001}}", bar, across, 2), 0);
    cr_assert_eq(blocker("{'circle': {'center': [4,4], 'radius': 1}}", bar, along, 2), OWNER_NONE);
    const char *padded = "{'chain': {'links': [1]}, 'clearance': 0.5}";
    cr_assert_eq(blocker("{'circle': {'center': [4,4], 'radius': 0.5}}", padded, along, 2), OWNER_NONE);
    cr_assert_eq(blocker("{'circle': {'center': [4,4], 'radius': 0.50001}}", padded, along, 2), 0);
}

Test(linkage, a_joint_may_not_fold_through) {
    const char *elbow = "{'chain': {'links': [2, 1]}}";
    double x = 4 - cos(0.04), y = sin(0.04);
    cr_assert_eq(blocker("", elbow, (double[]){2, 5, 4, 5, x, 5 + y, 2, 5, 4, 5, x, 5 + y / 9}, 2),
                 OWNER_NONE);
    cr_assert_eq(blocker("", elbow, (double[]){2, 5, 4, 5, x, 5 + y, 2, 5, 4, 5, x, 5 - y}, 2), OWNER_SELF);
    cr_assert_eq(blocker("", elbow, (double[]){2, 5, 4, 5, 3, 5}, 1), OWNER_SELF);
}
