/* The geometry under the rvg planner: slices' covers, filled pockets, and sight between two directions. */
#include "base/hash.h"
#include "geometry/placement.h"
#include "geometry/pockets.h"
#include "geometry/sight.h"
#include "geometry/slice.h"
#include "tests/unit/fixture.h"

SUITE(rvg_shapes);

/* A star, which may lie far from its origin. */
static body random_body(rng *rng) {
    size_t count = 4 + rng_below(rng, 9);
    chain outline = {arena_new(&test_arena, vec2, count), count};
    vec2 center = vec_scale(random_point(rng, (box2){{-1, -1}, {1, 1}}), rng_below(rng, 3));
    for (size_t i = 0; i < count; i++)
        outline.points[i] =
            vec_step(center, vec_heading(2 * M_PI * (double)i / (double)count), rng_between(rng, 0.2, 1));
    body made;
    cr_assert(body_polygon(&made, outline, 0.2 * rng_below(rng, 2), &test_arena));
    return made;
}

/* Below 0 inside. */
static double distance_to_convex(chain ring, vec2 p) {
    double gap2 = INFINITY;
    bool inside = true;
    for (size_t i = 0; i < ring.count; i++) {
        vec2 a = ring.points[i], b = ring.points[ring_next(i, ring.count)];
        gap2 = lesser(gap2, segment_gap2(a, b, p));
        inside &= vec_side(a, b, p) >= 0;
    }
    return inside ? -sqrt(gap2) : sqrt(gap2);
}

static void check_cover(chain part, double pad, chain cover, double middle, double half_width, double most) {
    for (int step = -16; step <= 16; step++)
        for (size_t i = 0; i < part.count; i++)
            cr_assert_leq(distance_to_convex(
                              cover, vec_turn(part.points[i], vec_heading(middle + half_width * step / 16))),
                          1e-7 - pad);
    for (size_t i = 0; i < cover.count; i++)
        cr_assert_leq(distance_to_convex(part, vec_turn(cover.points[i], vec_heading(-middle))), pad + most);
}

Test(rvg_shapes, a_cover_holds_the_sweep_and_converges_to_it) {
    rng rng = {1};
    for (int round = 0; round < 150; round++) {
        body body = random_body(&rng);
        double middle = rng_between(&rng, -7, 7), half_width = M_PI / (4 << rng_below(&rng, 9));
        double tolerance = 0.2 * half_width * body.reach;
        chain_array cover;
        cr_assert(slice_cover(&body, middle, half_width, tolerance, &cover, &test_arena));
        cr_assert_eq(cover.count, body.part_count);
        for (size_t i = 0; i < cover.count; i++)
            check_cover(body.parts[i].corners, body.pad, cover.items[i], middle, half_width,
                        tolerance + 2 * body.reach * half_width);
    }
}

/* The free space of a tilted square in a lattice scene, with pockets filled to a depth in metres. */
static mesh mesh_filled(uint64_t seed, double depth) {
    const scene *scene = lattice_scene(seed, 16, 25);
    const robot *robot = robot_of("{'footprint': [[0,0],[0.3,0],[0.3,0.3],[0,0.3]], 'drive': 'translate'}");
    terrain terrain = terrain_of(scene, NULL);
    placement placed;
    grid_obstacles obstacles;
    outline outline;
    mesh made;
    cr_assert(placement_make(&placed, &robot->body, 0.4, scene->extent, 0.01, &test_arena) &&
              grid_obstacles_make(&obstacles, &terrain, placed.frame, GRID_WINDOW, 1, 0.01, &test_arena) &&
              free_space_outline(&obstacles, placed.cover.items, 1, &outline, &test_arena) &&
              (depth == 0 || pockets_fill(&outline, depth * placed.frame.scale, &test_arena)) &&
              mesh_build(&made, &outline, &test_arena));
    return made;
}

static site random_site(const mesh *mesh, rng *rng) {
    site found;
    while (!mesh_nearest_site(mesh, random_point(rng, GRID_WINDOW), 0, &found))
        continue;
    return found;
}

Test(rvg_shapes, filling_pockets_only_takes_away_dead_ends) {
    rng rng = {2};
    for (uint64_t seed = 0; seed < 12; seed++) {
        mesh whole = mesh_filled(seed, 0), filled = mesh_filled(seed, 1.5);
        cr_assert_lt(filled.wall_count, whole.wall_count);
        for (int i = 0; i < 300; i++) {
            site a = random_site(&filled, &rng), b = random_site(&filled, &rng), whole_a, whole_b;
            cr_assert(mesh_nearest_site(&whole, point_vec(a.at), 0, &whole_a) &&
                      mesh_nearest_site(&whole, point_vec(b.at), 0, &whole_b));
            cr_assert_eq(mesh_component(&filled, a.triangle) == mesh_component(&filled, b.triangle),
                         mesh_component(&whole, whole_a.triangle) ==
                             mesh_component(&whole, whole_b.triangle));
            cr_assert_eq(sight_between(&filled, a, b.at), sight_between(&whole, whole_a, b.at));
        }
    }
}

Test(rvg_shapes, sight_between_two_directions_is_that_part_of_the_whole) {
    rng rng = {3};
    mesh mesh = mesh_filled(1, 0);
    sight all = {0}, part = {0};
    for (int round = 0; round < 1000; round++) {
        site eye = random_site(&mesh, &rng);
        double angle = rng_between(&rng, 0, 2 * M_PI);
        point right = point_near(vec_scale(vec_heading(angle), 1e8));
        point left = point_near(vec_scale(vec_heading(angle + rng_between(&rng, 0.01, 3.1)), 1e8));
        part.points.count = 0;
        cr_assert(sight_from_site(&all, &mesh, eye, &test_arena) &&
                  sight_add_between(&part, &mesh, eye, right, left, &test_arena));
        uint64_t difference = 0;
        for (size_t i = 0; i < all.points.count; i++) {
            point ray = point_sub(mesh.triangles.points[all.points.items[i]], eye.at);
            if (point_cross(right, ray) > 0 && point_cross(ray, left) > 0)
                difference += hash_number(0, all.points.items[i]);
        }
        for (size_t i = 0; i < part.points.count; i++)
            difference -= hash_number(0, part.points.items[i]);
        cr_assert_eq(difference, 0);
    }
}
