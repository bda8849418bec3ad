#include "planners/trajectory.h"
#include "tests/unit/fixture.h"

SUITE(trajectory);

static const robot *limited(const char *fields, double speed, double acceleration) {
    return robot_of(
        json_text("{%s 'limits': {'speed': %g, 'acceleration': %g, 'turn_speed': 1, 'turn_acceleration': 2}}",
                  fields, speed, acceleration));
}

static trajectory timed(const path *path, const robot *robot, double interval) {
    trajectory made;
    cr_assert(trajectory_make(&made, path, robot, interval, &test_arena, &test_error), "%s",
              test_error.detail);
    return made;
}

static double duration_of(trajectory samples) {
    return samples.times[samples.poses.count - 1];
}

/* The greatest share of any limit that the differences between samples reach, at rest before and after. */
static double strain(trajectory samples, limits limits, double interval) {
    double most = 0, last_turn = 0;
    vec2 last_move = {0, 0};
    for (size_t i = 0; i < samples.poses.count; i++) {
        pose from = samples.poses.items[i], to = samples.poses.items[i + (i + 1 < samples.poses.count)];
        vec2 move = vec_scale(vec_sub(to.at, from.at), 1 / interval);
        double turn = angle_wrap(to.heading - from.heading) / interval;
        most = greater(most, greater(vec_length(move) / limits.speed, fabs(turn) / limits.turn_speed));
        most = greater(most, greater(vec_distance(move, last_move) / limits.acceleration,
                                     fabs(turn - last_turn) / limits.turn_acceleration) /
                                 interval);
        last_move = move;
        last_turn = turn;
    }
    return most;
}

static double farthest_off(trajectory samples, const path *path) {
    double farthest = 0;
    for (size_t i = 0; i < samples.poses.count; i++) {
        double least = INFINITY;
        for (size_t j = 1; j < path->count; j++)
            least = lesser(least,
                           segment_gap2(path->items[j - 1].at, path->items[j].at, samples.poses.items[i].at));
        farthest = greater(farthest, sqrt(least));
    }
    return farthest;
}

Test(trajectory, any_path_keeps_within_the_limits) {
    for (uint64_t seed = 0; seed < 400; seed++) {
        rng rng = {seed};
        const robot *robot =
            limited("'footprint': [[0,0],[1,0],[0,1]],", 0.5 + (double)(seed % 3), 0.3 + (double)(seed % 4));
        double interval = seed % 5 ? 0.1 : 0.5, direction = 0, bend = pow(10, rng_between(&rng, -2.5, 0.5));
        path path = {0};
        for (pose next = {{0, 0}, 3}; path.count < 2 + seed % 17;
             direction += bend * rng_between(&rng, -0.5, 1)) {
            cr_assert(path_extend(&path, next, &test_arena));
            next.at = vec_step(next.at, vec_heading(direction),
                               rng_below(&rng, 9) ? pow(10, rng_between(&rng, -3, 0.5)) : 0);
            next.heading += seed % 2 ? bend * rng_between(&rng, -0.1, 0.1) : 0;
        }
        trajectory samples = timed(&path, robot, interval);
        cr_assert_leq(strain(samples, robot->limits, interval), 1 + 1e-6, "seed %lu", seed);
        cr_assert_leq(farthest_off(samples, &path), 1e-12, "seed %lu", seed);
    }
}

Test(trajectory, a_straight_run_takes_the_least_time) {
    const robot *robot = limited("", 1, 1);
    trajectory samples = timed(&(path){{(pose[]){{{0, 0}}, {{4, 0}}, {{10, 0}}}}, 3}, robot, 0.1);
    cr_expect(fabs(duration_of(samples) - 11) < 1e-9 && samples.poses.count == 111 &&
              samples.times[3] == 0.3);
    cr_expect_float_eq(duration_of(timed(&(path){{(pose[]){{{0, 0}}, {{0, 0.25}}}}, 2}, robot, 0.1)), 1,
                       1e-9);
    cr_expect_eq(timed(&(path){{(pose[]){{{2, 2}}}}, 1}, robot, 0.1).poses.count, 1);
}

Test(trajectory, it_stops_at_a_sharp_corner_and_flows_round_an_arc) {
    const robot *robot = limited("", 1, 1);
    cr_expect_float_eq(duration_of(timed(&(path){{(pose[]){{{0, 0}}, {{5, 0}}, {{5, 5}}}}, 3}, robot, 0.1)),
                       12, 1e-9);
    path arc = {0};
    for (int i = 0; i <= 200; i++)
        cr_assert(path_extend(&arc, (pose){vec_scale(vec_heading(i / 100.0), 5), 0}, &test_arena));
    cr_expect_lt(duration_of(timed(&arc, robot, 0.1)), 11.2);
}
