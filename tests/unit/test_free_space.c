#include "geometry/placement.h"
#include "tests/unit/oracle.h"

ORACLE_SUITE(free_space);

static const char *const robots[] = {
    "{}",
    "{'radius': 0.5}",
    "{'footprint': [[-0.5,-0.5],[0.5,-0.5],[0.5,0.5],[-0.5,0.5]]}",
    "{'footprint': [[0,0],[2,0],[2,0.25],[0.25,0.25],[0.25,1],[0,1]]}",
    "{'footprint': [[0,0],[1.3,0],[1.3,0.3],[0.3,0.3],[0.3,0.9],[0,0.9]], 'clearance': 0.1}",
    "{'footprint': [[11,1],[11.6,1.1],[11.2,1.7]]}",
    "{'footprint': [[0,0],[3,0.001],[3,0.01]]}",
};

static double free_area(const mesh *mesh, const frame *frame) {
    const triangulation *triangles = &mesh->triangles;
    double twice = 0;
    for (uint32_t side = 0; side < 4 * triangles->triangle_count; side += 4)
        if (mesh_component(mesh, side_triangle(side)) != NO_INDEX)
            twice += (double)orient(side_start(triangles, side), side_end(triangles, side),
                                    side_apex(triangles, side));
    return twice / 2 / frame->scale / frame->scale;
}

Test(free_space, a_points_is_the_room_less_the_obstacles) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        const scene *scene = lattice_scene(seed, 20, (int)seed);
        terrain terrain = terrain_of(scene, NULL);
        placement placement;
        mesh mesh;
        cr_assert(placement_make(&placement, &robot_of("{}")->body, 0, scene->extent, 0.01, &test_arena));
        cr_assert(placement_mesh(&placement, &terrain, GRID_WINDOW, &mesh, &test_arena));
        cr_assert_float_eq(free_area(&mesh, &placement.frame), oracle_area(oracle_free_space(scene, NULL)),
                           1e-4, "seed %lu", seed);
    }
}

/* Free in the mesh must be truly free, and truly free with a margin must be free in the mesh. */
static size_t count_disagreements(const terrain *terrain, const body *shape, double heading,
                                  const placement *placement, const mesh *mesh, box2 window) {
    rng rng = {1};
    size_t wrong = 0;
    for (int i = 0; i < 1500; i++) {
        point p = point_near(random_point(&rng, window));
        pose pose = {frame_to_metres(&placement->frame, point_vec(p)), heading};
        bool in_mesh = mesh_component(mesh, mesh_locate(mesh, p)) != NO_INDEX;
        body wider = *shape;
        wider.pad += in_mesh ? 0 : 0.01 * shape->pad + 0.012;
        wrong += in_mesh != (sweep_pose(terrain, &wider, pose, &test_arena) == OWNER_NONE);
    }
    return wrong;
}

Test(free_space, agrees_with_the_swept_check_for_any_shape_and_window) {
    for (uint64_t seed = 0; seed < 84; seed++) {
        query query = {.scene = lattice_scene(seed, 20, 25)};
        query_avoid(&query, "[{'circle': {'center': [5,5], 'radius': 1}}, {'wall': {'points': "
                            "[[9,2],[14,9],[14,15]], 'thickness': 0.3}},"
                            " {'polygon': [[-1e7,18],[1e7,19],[0,1e7]]}]");
        const body *body = &robot_of(robots[seed % COUNT_OF(robots)])->body;
        double heading = seed % 3 ? 0 : (double)seed;
        box2 window = seed % 4 ? GRID_WINDOW : (box2){{-3e8, -1e8}, {1e8, 2e8}};
        placement placement;
        mesh mesh;
        cr_assert(placement_make(&placement, body, heading, query.scene->extent, 0.01, &test_arena));
        cr_assert(placement_mesh(&placement, &query.terrain, window, &mesh, &test_arena));
        cr_assert_eq(count_disagreements(&query.terrain, body, heading, &placement, &mesh, window), 0,
                     "seed %lu", seed);
    }
}

Test(free_space, nothing_free_is_nearer_than_the_nearest_free_place) {
    for (uint64_t seed = 0; seed < 70; seed++) {
        const scene *scene = lattice_scene(seed, 20, 25);
        const body *body = &robot_of(robots[seed % COUNT_OF(robots)])->body;
        terrain terrain = terrain_of(scene, NULL);
        rng rng = {seed};
        vec2 from = random_point(&rng, box_grown(scene->extent, 5)), nearest;
        placement placement;
        cr_assert(placement_make(&placement, body, 0.3, scene->extent, 0.01, &test_arena));
        cr_assert(placement_nearest(&placement, &terrain, from, INFINITY, &nearest, &test_arena));
        cr_assert_eq(sweep_pose(&terrain, body, (pose){nearest, 0.3}, &test_arena), OWNER_NONE);
        double distance = vec_distance(from, nearest) - 0.05;
        size_t nearer = 0;
        for (int i = 0; i < 500 && distance > 0; i++)
            nearer += sweep_pose(&terrain, body,
                                 (pose){vec_step(from, vec_heading(i), distance * sqrt(i / 499.0)), 0.3},
                                 &test_arena) == OWNER_NONE;
        cr_assert_eq(nearer, 0, "seed %lu", seed);
        cr_assert(distance <= 0 ||
                  !placement_nearest(&placement, &terrain, from, distance, &nearest, &test_arena));
    }
}
