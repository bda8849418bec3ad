#include "planners/planner.h"

#include "base/hash.h"
#include "planners/clearance/clearance.h"
#include "planners/mms/mms.h"
#include "planners/rvg/rvg.h"
#include "planners/sampled/sampled.h"
#include "planners/single/single.h"
#include "planners/tether/tether.h"
#include "planners/tiling/tiling.h"
#include "planners/visibility/visibility.h"

#include <stdio.h>
#include <string.h>

/* `auto` takes the first that serves and suits the robot. */
const planner *const planners[] = {
    &visibility_planner, &rvg_planner,     &tether_planner, &voronoi_planner,     &clearance_planner,
    &mms_planner,        &tiling_planner,  &prm_planner,    &prm_star_planner,    &srs_planner,
    &irs_planner,        &rsec_planner,    &rrt_planner,    &rrt_connect_planner, &rrg_planner,
    &rrt_star_planner,   &lbt_rrt_planner, &fmt_planner,    &mplb_planner,        &grid_planner,
    &potential_planner};

const size_t planner_count = COUNT_OF(planners);

bool any_robot(const robot *robot) {
    (void)robot;
    return true;
}

static bool is_chosen(const planner *planner, const robot *robot) {
    return planner->serves(robot) && planner->suits && planner->suits(robot);
}

/* Lists the planners that serve the robot, or all of them if it is NULL. */
static void list_planners(char *list, size_t size, const robot *robot) {
    size_t length = 0;
    snprintf(list, size, "none");
    for (size_t i = 0; i < planner_count && length < size; i++)
        if (!robot || planners[i]->serves(robot))
            length +=
                (size_t)snprintf(list + length, size - length, "%s%s", length ? ", " : "", planners[i]->name);
}

bool recipe_make(recipe *result, const robot *robot, const char *planner_name, error *err) {
    bool automatic = strcmp(planner_name, "auto") == 0;
    size_t index = 0;
    while (index < planner_count && !(automatic ? is_chosen(planners[index], robot)
                                                : strcmp(planners[index]->name, planner_name) == 0))
        index++;
    bool known = automatic || index < planner_count;
    if (index == planner_count || !planners[index]->serves(robot)) {
        char list[256];
        list_planners(list, sizeof list, known ? robot : NULL);
        if (known)
            return fail(err, ERROR_UNSUPPORTED, "%s cannot serve this robot; planners that can: %s",
                        planner_name, list);
        return fail(err, ERROR_INVALID, "there is no planner \"%.64s\"; choose auto, %s", planner_name, list);
    }
    const planner *chosen = planners[index];
    *result = (recipe){.robot = robot, .planner = chosen, .weights = {1, robot->reach}};
    for (size_t i = 0; i < chosen->parameter_count; i++)
        result->parameters[i] = chosen->parameters[i].preset;
    return true;
}

/* The rotation weight is no matter to a robot that never turns. */
static uint64_t weights_hash(uint64_t seed, const recipe *recipe) {
    bool turns = false;
    for (size_t i = 0; i < robot_member_count(recipe->robot); i++)
        turns |= robot_has_heading(robot_member(recipe->robot, i));
    return hash_number(hash_number(seed, recipe->weights.length), turns ? recipe->weights.rotation : 0);
}

uint64_t recipe_key(const recipe *recipe, uint64_t geometry) {
    const planner *planner = recipe->planner;
    uint64_t key =
        robot_shape_hash(hash_string(planner->belongs_to_robot ? 0 : geometry, planner->name), recipe->robot);
    if (planner->shaped_by_drive)
        key = robot_drive_hash(key, recipe->robot);
    if (planner->shaped_by_weights)
        key = weights_hash(key, recipe);
    for (size_t i = 0; i < planner->parameter_count; i++) {
        double value = recipe->parameters[i];
        if (planner->query_parameters >> i & 1)
            continue;
        key = planner->parameters[i].type == PARAMETER_POINT
                  ? hash_number(hash_number(key, recipe->point.x), recipe->point.y)
              : isnan(value) ? hash_string(key, "unset")
                             : hash_number(key, value);
    }
    return key;
}

bool robot_check_scene(const robot *robot, const scene *scene, error *err) {
    return robot_dimension(robot) == scene->dimension ||
           fail(err, ERROR_INVALID, "%s",
                scene->dimension == 3
                    ? "the scene is in 3D, so the robot must be a \"mesh\" or \"convex\""
                    : "the robot is in 3D, and the scene is planar: give a radius or a footprint") ||
           fail_within(err, "/robot");
}

bool recipe_check(const recipe *recipe, const scene *scene, arena *scratch, error *err) {
    return robot_check_scene(recipe->robot, scene, err) &&
           (!recipe->planner->check || recipe->planner->check(recipe, scene, scratch, err));
}
