/* The oracle tries every axis that could separate two convex shapes, at many instants. */
#include "geometry/lanes.h"
#include "geometry/solids/sweep_solid.h"
#include "tests/unit/fixture.h"

SUITE(solids);

enum { INSTANTS = 200, MOST_SHAPES = 40 };

#define SLACK 1e-7

typedef struct {
    vec3 points[8], edges[6];
    size_t point_count, edge_count;
    double radius;
} shape;

typedef struct {
    solid_tree tree;
    shape shapes[MOST_SHAPES];
    size_t count;
} assembly;

static vec3 random_vec3(rng *rng, double size) {
    vec2 flat = random_point(rng, (box2){{-size, -size}, {size, size}});
    return (vec3){flat.x, flat.y, rng_between(rng, -size, size)};
}

static void add_shape(assembly *all, const vec3 *points, size_t count, double radius) {
    shape *own = &all->shapes[all->count++];
    *own = (shape){.point_count = count, .radius = radius};
    memcpy(own->points, points, count * sizeof(vec3));
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (count < 8 || (j == 0 && (i & (i - 1)) == 0))
                own->edges[own->edge_count++] = vec3_sub(points[i], points[j]);
}

/* A solid box, a hollow one, a tetrahedron, a sphere or a lone triangle. */
static void add_random(assembly *all, rng *rng, vec3 center, double size, bool is_robot) {
    static const facet sides[] = {{{0, 2, 6}}, {{6, 4, 0}}, {{0, 4, 5}}, {{5, 1, 0}},
                                  {{4, 6, 5}}, {{5, 6, 7}}, {{3, 2, 0}}, {{0, 1, 3}},
                                  {{3, 6, 2}}, {{7, 6, 3}}, {{1, 5, 3}}, {{3, 5, 7}}};
    uint32_t kind = rng_below(rng, is_robot ? 4 : 5);
    basis facing = rng_below(rng, 2) ? WORLD_BASIS : quaternion_basis(quaternion_random(rng));
    vec3 half = random_vec3(rng, size), points[8];
    for (size_t i = 0; i < 8; i++)
        points[i] = vec3_add(center, kind >= 2 ? random_vec3(rng, size)
                                               : basis_out_of(&facing, (vec3){i & 4 ? half.x : -half.x,
                                                                              i & 2 ? half.y : -half.y,
                                                                              i & 1 ? half.z : -half.z}));
    const solid made[] = {{SOLID_CONVEX, points, 8},
                          {SOLID_MESH, points, 8, sides, 12},
                          {SOLID_CONVEX, points, 4},
                          {SOLID_MESH, points, 3, &(facet){{0, 1, 2}}, 1},
                          {SOLID_SPHERE, points, 1, .radius = size / 2}};
    cr_assert(pieces_add(&all->tree.set, &made[kind], 7, is_robot, &test_arena));
    for (size_t i = 0; kind == 1 && i < 12; i++)
        add_shape(
            all, (vec3[]){points[sides[i].corner[0]], points[sides[i].corner[1]], points[sides[i].corner[2]]},
            3, 0);
    if (kind != 1)
        add_shape(all, points, made[kind].point_count, made[kind].radius);
}

static const assembly *random_assembly(rng *rng, size_t count, double spread, double size, bool is_robot) {
    assembly *all = arena_zeroed(&test_arena, assembly, 1);
    for (size_t i = 0; i < count; i++)
        add_random(all, rng, random_vec3(rng, spread), size, is_robot);
    cr_assert(solid_tree_index(&all->tree, (vec3){0, 0, 0}, &test_arena));
    return all;
}

static shape placed(shape own, pose3 at) {
    basis facing = quaternion_basis(at.facing);
    for (size_t i = 0; i < own.point_count; i++)
        own.points[i] = vec3_add(at.at, basis_out_of(&facing, own.points[i]));
    for (size_t i = 0; i < own.edge_count; i++)
        own.edges[i] = basis_out_of(&facing, own.edges[i]);
    return own;
}

static double gap_along(const shape *a, const shape *b, vec3 axis) {
    basis along = {{vec3_unit(axis)}};
    box3 first = box_in_basis(&along, a->points, a->point_count),
         second = box_in_basis(&along, b->points, b->point_count);
    return greater(first.min.x - second.max.x, second.min.x - first.max.x) - b->radius;
}

/* Never more than the distance, and below 0 only if they overlap. It stops at a gap that is `enough`. */
static double gap_between(const shape *a, const shape *b, double enough) {
    double best = gap_along(a, b, vec3_sub(a->points[0], b->points[0]));
    size_t edges = a->edge_count + b->edge_count;
    for (size_t i = 0; i < edges && best < enough; i++) {
        vec3 edge = i < a->edge_count ? a->edges[i] : b->edges[i - a->edge_count];
        for (size_t j = 0; j < i; j++)
            best = greater(
                best,
                gap_along(a, b,
                          vec3_cross(edge, j < a->edge_count ? a->edges[j] : b->edges[j - a->edge_count])));
        for (size_t j = 0; b->radius > 0 && j < a->point_count; j++) {
            vec3 away = vec3_sub(b->points[0], a->points[j]);
            best = greater(best, greater(gap_along(a, b, away),
                                         gap_along(a, b, vec3_cross(edge, vec3_cross(away, edge)))));
        }
    }
    return best;
}

static double least_gap(const assembly *a, pose3 at, const assembly *b, pose3 other, double least) {
    for (size_t j = 0; j < b->count; j++) {
        shape second = placed(b->shapes[j], other);
        for (size_t i = 0; i < a->count && least > -SLACK; i++) {
            shape first = placed(a->shapes[i], at);
            least = lesser(least, gap_between(&first, &second, least));
        }
    }
    return least;
}

static flight random_flight(rng *rng) {
    pose3 from = {random_vec3(rng, 1.5), quaternion_random(rng)},
          to = {random_vec3(rng, 1.5), quaternion_random(rng)};
    return flight_between(from, (pose3){to.at, rng_below(rng, 4) ? to.facing : from.facing});
}

Test(solids, a_step_is_free_just_when_every_instant_is) {
    size_t verdicts[2] = {0, 0};
    bool wide = lanes_are_wide;
    for (uint64_t seed = 0; seed < 300; seed++) {
        rng rng = {seed};
        bool both_move = seed % 3 == 0;
        const assembly *robot = random_assembly(&rng, 1 + seed % 2, 0.3, 0.4, true);
        const assembly *other =
            random_assembly(&rng, both_move ? 1 : 3, both_move ? 0.3 : 1.2, seed % 5 ? 0.7 : 2, both_move);
        mover a = {&robot->tree, random_flight(&rng)}, b = mover_at_rest(&other->tree);
        b.flight = both_move ? random_flight(&rng) : b.flight;
        double unseen =
            (vec3_distance(a.flight.travel, b.flight.travel) + 1.3 * a.flight.turn + 4 * b.flight.turn) /
            INSTANTS / 2;
        double least = 2 * unseen;
        for (int i = 0; i <= INSTANTS && least > -SLACK; i++)
            least = least_gap(robot, flight_at(&a.flight, (double)i / INSTANTS), other,
                              flight_at(&b.flight, (double)i / INSTANTS), least);
        lanes_are_wide = wide && seed % 2;
        uint32_t owner = solids_meet(&a, &b, SLACK, &test_budget);
        cr_assert(owner == OWNER_NONE ? least > -SLACK : owner == 7 && least <= unseen, "seed %lu: %u, %g",
                  seed, owner, least);
        verdicts[owner == OWNER_NONE]++;
    }
    cr_expect(verdicts[0] > 60 && verdicts[1] > 60, "%zu and %zu", verdicts[0], verdicts[1]);
}

Test(solids, a_pose_has_the_room_that_it_claims) {
    size_t roomy = 0;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        rng rng = {seed};
        const assembly *robot = random_assembly(&rng, 2, 0.3, 0.3, true),
                       *other = random_assembly(&rng, 3, 1, seed % 3 ? 0.7 : 3, false);
        pose3 at = random_flight(&rng).from, rest = {.facing = UNTURNED};
        double room = 0.7, least = least_gap(robot, at, other, rest, 1);
        bool free = solids_meet_at(&robot->tree, at, &other->tree, SLACK, &room, &test_budget) == OWNER_NONE;
        cr_assert_eq(free, least > 0, "seed %lu", seed);
        at.at = vec3_step(at.at, vec3_unit(random_vec3(&rng, 1)), room);
        cr_assert(!free || least_gap(robot, at, other, rest, 1) > 0, "seed %lu", seed);
        roomy += free && room > 0.15;
        arena_rewind(&test_arena, (arena_mark){0});
    }
    cr_expect_gt(roomy, 200);
}

static bool can_drive(const char *obstacles, const char *shape, const char *const *waypoints) {
    query query = query_of(
        scene_of(json_text("{'bounds': {'min': [-9,-9,-9], 'max': [9,9,9]}, 'obstacles': [%s]}", obstacles)),
        "prm", shape, "{'samples': 100, 'k': 1}");
    path steps = {.count = 0};
    for (; *waypoints; waypoints++)
        cr_assert(path_push(&steps, query.recipe.robot, target_from(&query, *waypoints).at, &test_arena));
    return verdict_valid(trip_check(&query.terrain, query.recipe.robot, &steps, &test_arena));
}

#define WAYPOINTS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define CORNERS "[[-1,-1,-1],[-1,-1,1],[-1,1,-1],[-1,1,1],[1,-1,-1],[1,-1,1],[1,1,-1],[1,1,1]]"
#define SIDES \
    "[0,2,6],[6,4,0],[0,4,5],[5,1,0],[4,6,5],[5,6,7],[3,2,0],[0,1,3],[3,6,2],[7,6,3],[1,5,3],[3,5,7]"
#define SQUARE "{'mesh': {'vertices': [[-1,-1,0],[1,-1,0],[1,1,0],[-1,1,0]], 'triangles': [[0,1,2],[0,2,3]]}}"

static const char *const cubes[] = {
    "{'convex': " CORNERS "}", "{'mesh': {'vertices': " CORNERS ", 'triangles': [" SIDES "]}}",
    /* Its top is dented, so it has no hull. */
    "{'mesh': {'vertices': "
    "[[-1,-1,-1],[-1,-1,1],[-1,1,-1],[-1,1,1],[1,-1,-1],[1,-1,1],[1,1,-1],[1,1,1],[0,0,0.5]], 'triangles': "
    "[[0,2,6],[6,4,0],[0,4,5],[5,1,0],[4,6,5],[5,6,7],[3,2,0],[0,1,3],[3,6,2],[7,6,3],[1,5,8],[5,7,8],[7,3,8]"
    ",[3,1,8]]}}"};

Test(solids, a_body_may_slide_and_spin_on_what_it_touches) {
    const char *const floors[] = {"{'box': {'min': [-8,-8,-1], 'max': [8,8,0]}}", SQUARE,
                                  "{'sphere': {'center': [0,0,-2], 'radius': 2}}"};
    for (size_t i = 0; i < 9; i++) {
        cr_expect(can_drive(floors[i / 3], cubes[i % 3],
                            WAYPOINTS("[-3,0,1,0,0,0,1]", "[0.5,0.25,1,0,0,0.6,0.8]", "[3,1,2,0,0,0.6,0.8]")),
                  "%zu", i);
        cr_expect(
            !can_drive(floors[i / 3], cubes[i % 3], WAYPOINTS("[-3,0,1,0,0,0,1]", "[3,0,0.99999,0,0,0,1]")),
            "%zu", i);
    }
}

/* Seen along the axis of the turn, the allowance for turning has no direction. */
Test(solids, a_body_that_rolls_head_on_into_another_hits_it) {
    for (int axis = 0; axis < 3; axis++) {
        for (int side = -1; side <= 1; side += 2) {
            const vec3 points[] = {{2, 0, 0}, {-2, 0, 0}, {0, 2, 0}, {0, -2, 0}, {0, 0, 2}, {0, 0, -2}};
            solid_tree trees[2] = {0};
            for (size_t i = 0; i < 2; i++)
                cr_assert(
                    pieces_add(&trees[i].set, &(solid){SOLID_CONVEX, points, 6}, 7, i == 0, &test_arena) &&
                    solid_tree_index(&trees[i], (vec3){0, 0, 0}, &test_arena));
            vec3 along = vec3_scale(WORLD_BASIS.axis[axis], side);
            mover other = mover_at_rest(&trees[1]);
            for (int depth = -1; depth <= 1; depth += 2) {
                flight roll = {
                    {vec3_scale(along, 8), UNTURNED}, vec3_scale(along, -4 - 0.01 * depth), along, 3};
                cr_expect_eq(solids_meet(&(mover){&trees[0], roll}, &other, SLACK, &test_budget),
                             depth > 0 ? 7 : OWNER_NONE, "axis %d, side %d", axis, side);
            }
        }
    }
}

Test(solids, the_first_test_of_a_large_hull_sees_the_deadline) {
    vec3 *points = arena_new(&test_arena, vec3, MOST_CONVEX_POINTS);
    rng rng = {1};
    for (size_t i = 0; i < MOST_CONVEX_POINTS; i++)
        points[i] = vec3_unit(random_vec3(&rng, 1));
    solid_tree ball = {0};
    cr_assert(
        pieces_add(&ball.set, &(solid){SOLID_CONVEX, points, MOST_CONVEX_POINTS}, 7, true, &test_arena) &&
        solid_tree_index(&ball, (vec3){0, 0, 0}, &test_arena));
    mover still = mover_at_rest(&ball),
          passing = {&ball, {{{1.5, 1.5, -3}, UNTURNED}, {0, 0, 6}, {0, 0, 1}, 1}};
    cr_expect_eq(solids_meet(&passing, &still, SLACK, &test_budget), OWNER_NONE);
    cr_expect_eq(solids_meet(&passing, &still, SLACK, &(budget){.deadline = 1}), OWNER_UNDECIDED);
}

Test(solids, nothing_passes_through_a_surface_that_lines_up_with_it) {
    const char *const *through = WAYPOINTS("[0,0,3,0,0,0,1]", "[0,0,1,0,0,0,1]", "[0,0,0,0,0,0,1]",
                                           "[0,0,-1,0,0,0,1]", "[0,0,-3,0,0,0,1]");
    for (size_t i = 0; i < COUNT_OF(cubes); i++)
        cr_expect(!can_drive(SQUARE, cubes[i], through), "%zu", i);
    cr_expect(!can_drive(SQUARE, SQUARE, through));
    cr_expect(
        !can_drive("{'box': {'min': [2,-5,-5], 'max': [3,5,0]}}, {'box': {'min': [2,-5,0], 'max': [3,5,5]}}",
                   SQUARE, WAYPOINTS("[0,0,0,0,0,0,1]", "[5,0,0,0,0,0,1]")));
}
