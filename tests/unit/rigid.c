#include "tests/unit/rigid.h"

#define ELL "'footprint': [[-0.3,-0.2],[0.6,-0.2],[0.6,0.1],[0,0.1],[0,0.5],[-0.3,0.5]]"
#define WEDGE "'convex': [[-0.4,-0.2,0],[-0.4,0.2,0],[-0.4,0,0.3],[0.7,0,0]]"

const char *const rigid_robots[RIGID_ROBOTS] = {
    "{}",
    "{'radius': 0.3}",
    "{" ELL "}",
    "{" ELL ", 'drive': 'translate', 'clearance': 0.1}",
    "{" ELL ", 'drive': 'differential'}",
    "{'radius': 0.2, 'drive': 'differential', 'reverse': false}",
    "{" ELL ", 'drive': 'dubins', 'turning_radius': 0.5, 'clearance': 0.05}",
    "{'radius': 0.2, 'drive': 'reeds_shepp', 'turning_radius': 0.8}",
    "{'team': [{" ELL "}, {'radius': 0.4, 'clearance': 0.1}]}",
    "{'team': [{" ELL
    ", 'drive': 'reeds_shepp', 'turning_radius': 0.5}, {'radius': 0.3, 'drive': 'differential'}]}",
    "{" WEDGE "}",
    "{" WEDGE ", 'drive': 'translate'}",
    "{'team': [{" WEDGE "}, {" WEDGE "}]}",
};

const scene *scene_for(const char *robot, uint64_t seed) {
    if (robot_dimension(robot_of(robot)) == 2)
        return lattice_scene(seed, 12, 4);
    return scene_of(
        "{'bounds': {'min': [0,0,0], 'max': [9,7,4]}, 'obstacles': [{'box': {'min': [4,-2,-2], 'max': "
        "[4.01,4,6]}},"
        "{'sphere': {'center': [7,3,2], 'radius': 1}}, {'convex': [[1,1,0],[3,1,0],[2,4,0],[2,2,4]]},"
        "{'mesh': {'vertices': [[5,5,0],[9,7,0],[7,5,4]], 'triangles': [[0,1,2]]}}]}");
}

space space_for(const char *robot, uint64_t seed) {
    const scene *scene = scene_for(robot, seed);
    space made;
    cr_assert(
        space_open(&made, robot_of(robot), scene, terrain_of(scene, NULL), (weights){1.5, 0.6}, &test_arena));
    return made;
}

double *free_state(space *space, rng *rng) {
    double *state = arena_new(&test_arena, double, space->stride);
    cr_assert(space_sample_free(space, rng, 100000, state));
    return state;
}
