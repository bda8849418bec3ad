#include "planners/spaces/cloud.h"
#include "planners/trajectory.h"
#include "tests/unit/rigid.h"

SUITE(spaces);

static path traced(space *space, const double *from, const double *to) {
    path steps = {.count = 0};
    cr_assert(path_push(&steps, space->robot, from, &test_arena) &&
              space_trace(space, from, to, &steps, &test_arena));
    return steps;
}

/* A state some way towards a random one, so that short motions are tried as often as long ones. */
static double *state_near(space *space, const double *from, rng *rng) {
    double *state = arena_new(&test_arena, double, space->stride);
    do
        space_steer(space, from, free_state(space, rng), pow(10, rng_between(rng, -1.5, 0)), state);
    while (!space_admit(space, state));
    return state;
}

static bool is_free_at_many_instants(space *space, const double *from, const double *to, int instants) {
    double between[MOST_STRIDE];
    for (int i = 1; i < instants; i++) {
        space_steer(space, from, to, (double)i / instants, between);
        if (steps_of(space->robot)->sweep(&space->terrain, space->robot, between, 1, &test_arena).owner !=
            OWNER_NONE)
            return false;
    }
    return true;
}

Test(spaces, a_certified_motion_passes_the_final_check_and_is_free_at_every_instant) {
    for (size_t robot = 0; robot < RIGID_ROBOTS; robot++) {
        space space = space_for(rigid_robots[robot], robot);
        space.useful_room = 2;
        size_t blocked = 0, unseen = 0;
        rng rng = {robot};
        for (int trial = 0; trial < 200; trial++) {
            const double *from = free_state(&space, &rng),
                         *to = trial % 2 ? free_state(&space, &rng) : state_near(&space, from, &rng);
            path steps = traced(&space, from, to);
            verdict verdict = trip_check(&space.terrain, space.robot, &steps, &test_arena);
            bool free = space_certify(&space, from, to),
                 looks_free = is_free_at_many_instants(&space, from, to, free ? 60 : 1000);
            cr_assert(!verdict.misstep && free == verdict_valid(verdict) && (looks_free || !free),
                      "robot %zu, trial %d", robot, trial);
            blocked += !free;
            unseen += !free && looks_free;
        }
        cr_expect(blocked > 10 && blocked < 190 && unseen <= 1, "robot %zu: %zu blocked, %zu unseen", robot,
                  blocked, unseen);
        cr_expect(space.spared_checks > 0 || space.robot->kind == ROBOT_TEAM, "robot %zu", robot);
    }
}

Test(spaces, a_motion_costs_its_distance_and_is_the_same_backwards) {
    for (size_t robot = 0; robot < RIGID_ROBOTS; robot++) {
        space space = space_for(rigid_robots[robot], 1);
        rng rng = {robot};
        for (int trial = 0; trial < 100; trial++) {
            const double *from = free_state(&space, &rng), *to = state_near(&space, from, &rng);
            path steps = traced(&space, from, to);
            double distance = space_distance(&space, from, to), there[MOST_STRIDE], back[MOST_STRIDE];
            cr_assert_float_eq(path_measure_of(&steps, space.robot, space.weights).cost, distance, 1e-6,
                               "robot %zu", robot);
            cr_assert_leq(space_bound(&space, from, to), distance + 1e-7);
            space_steer(&space, from, to, 0.3, there);
            space_steer(&space, to, from, 0.7, back);
            cr_assert(space.directed || space_bound(&space, there, back) < 1e-6, "robot %zu", robot);
        }
    }
}

static void expect_true_neighbours(const cloud *cloud, const space *space, const double *state,
                                   neighbourhood wanted) {
    neighbour_array found = {0};
    cr_assert(cloud_find(cloud, space, state, wanted, &found, &test_arena));
    bool full = wanted.most > 0 && found.count == wanted.most;
    double limit = full                ? found.items[found.count - 1].distance
                   : wanted.radius > 0 ? wanted.radius
                                       : INFINITY;
    size_t nearer = 0;
    for (size_t i = 0; i < (wanted.below ? wanted.below : cloud->count); i++) {
        double distance = wanted.arriving ? space_distance(space, cloud_state(cloud, i), state)
                                          : space_distance(space, state, cloud_state(cloud, i));
        size_t rank = 0;
        while (rank < found.count && found.items[rank].index != i)
            rank++;
        nearer += rank < found.count;
        if (rank < found.count ? fabs(found.items[rank].distance - distance) > 1e-4 ||
                                     (rank > 0 && found.items[rank - 1].distance > found.items[rank].distance)
                               : distance < limit - 1e-4)
            cr_assert_fail("state %zu of %zu is %g away", i, cloud->count, distance);
    }
    cr_assert_eq(nearer, found.count);
}

Test(spaces, a_cloud_finds_the_true_neighbours_as_it_grows) {
    for (size_t robot = 0; robot < RIGID_ROBOTS; robot++) {
        space space = space_for(rigid_robots[robot], 1);
        cloud cloud = cloud_make(&space);
        rng rng = {robot};
        double *states = arena_zeroed(&test_arena, double, 300 * space.stride);
        for (size_t round = 0; cloud.count < 1500; round++) {
            size_t count = round % 150 == 149 ? 300 : 1 + round % 2;
            for (size_t i = 0; i < count && round % 7 != 6; i++) /* else the same states again */
                space_sample(&space, &rng, states + i * space.stride);
            cr_assert(cloud_add(&cloud, &space, states, count, &test_arena));
            const size_t counts[] = {1, 10, 200, 0};
            if (round % 19 == 0)
                expect_true_neighbours(
                    &cloud, &space, free_state(&space, &rng),
                    (neighbourhood){counts[round % 4],
                                    round % 4 == 3 || round % 5 == 0 ? space.diameter / 4 : 0,
                                    round % 3 ? 0 : cloud.count / 2, rng_below(&rng, 2)});
        }
    }
}

/* The greatest share of a limit that the differences between one member's samples reach. */
static double strain(const trajectory *samples, const robot *whole, size_t index, limits limits,
                     double interval) {
    const robot *member = robot_member(whole, index);
    vec3 last_move = {0, 0, 0}, last_spin = last_move;
    double most = 0;
    for (size_t i = 0; i < samples->poses.count; i++) {
        const double *from = path_at(&samples->poses, whole, i) + index * member->width;
        const double *to = from + (i + 1 < samples->poses.count ? whole->width : 0);
        flight step = member->kind == ROBOT_SPATIAL ? flight_between(pose3_of(from), pose3_of(to))
                                                    : (flight){.travel = {to[0] - from[0], to[1] - from[1]},
                                                               .axis.z = 1,
                                                               .turn = angle_wrap(to[2] - from[2])};
        vec3 move = vec3_scale(step.travel, 1 / interval), spin = vec3_scale(step.axis, step.turn / interval);
        most =
            greater(most, greater(vec3_length(move) / limits.speed, vec3_length(spin) / limits.turn_speed));
        most = greater(most, greater(vec3_distance(move, last_move) / limits.acceleration,
                                     vec3_distance(spin, last_spin) / limits.turn_acceleration) /
                                 interval);
        last_move = move;
        last_spin = spin;
    }
    return most;
}

Test(spaces, every_robots_trajectory_keeps_within_its_limits) {
    for (uint64_t seed = 0; seed < (uint64_t)10 * RIGID_ROBOTS; seed++) {
        space space = space_for(rigid_robots[seed % RIGID_ROBOTS], 1);
        robot limited = *space.robot;
        limited.limits = (limits){1 + (double)(seed % 3), 0.5 + (double)(seed % 2), 2, 3};
        rng rng = {seed};
        const double *from = free_state(&space, &rng), *middle = state_near(&space, from, &rng);
        path steps = traced(&space, from, middle);
        trajectory samples;
        cr_assert(space_trace(&space, middle, state_near(&space, middle, &rng), &steps, &test_arena) &&
                  trajectory_make(&samples, &steps, &limited, 0.1, &test_arena, &test_error));
        double most = 0;
        for (size_t i = 0; i < robot_member_count(&limited); i++)
            most = greater(most, strain(&samples, &limited, i, limited.limits, 0.1));
        cr_assert(most <= 1 + 1e-3 && most > 0.8, "seed %lu: %.9g", seed, most);
    }
}
