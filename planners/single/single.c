#include "planners/single/single.h"

#include "planners/single/marching/march.h"
#include "planners/single/methods.h"
#include "planners/single/plane/field.h"
#include "planners/single/plane/lattice.h"
#include "planners/single/trees/tree.h"

#define SAMPLES \
    { "samples", "Stop after so many free samples, whatever budget_ms says.", NAN, 1, 1e9, PARAMETER_WHOLE }
#define BUDGET_MS \
    { "budget_ms", "Stop after this long, once there is a path.", 500, 0, 1e9 }

static const char step_meaning[] =
    "The most that a tree grows at once, in metres. By default a share of the scene.";

#define GROWTH                                                                               \
    [TREE_STEP] = {"step", step_meaning, NAN, 0, 1e9, .above = true},                        \
    [TREE_GOAL_BIAS] = {"goal_bias", "The share of tries that go to the goal.", 0.05, 0, 1}, \
    [TREE_SAMPLES] = SAMPLES, [TREE_BUDGET_MS] = BUDGET_MS

static const parameter rrt_star_parameters[] = {
    GROWTH,
    [TREE_FOCUS] = {"focus",
                    "The share of samples drawn beside the best path so far. Above 0, the rest are drawn "
                    "only where a cheaper path could pass.",
                    0.125, 0, 0.99},
};

static const parameter tree_parameters[] = {
    GROWTH,
    [TREE_EPSILON] = {"epsilon", "The path costs at most 1 + epsilon times that of rrg.", 0.2, 0, 1e9},
    [TREE_LAZY] = {"lazy", "Keep that bound for the goal alone, and so test fewer motions.", 0, 0, 1,
                   PARAMETER_FLAG},
};

static const parameter march_parameters[] = {[MARCH_SAMPLES] = SAMPLES, [MARCH_BUDGET_MS] = BUDGET_MS};

static const parameter grid_parameters[] = {
    [GRID_CELL] = {"cell",
                   "The side of a cell, in metres. By default it follows from the robot and the scene.", NAN,
                   0, 1e9, .above = true},
    [GRID_CONNECTIVITY] = {"connectivity", "The neighbours of a cell: 4 or 8.", 8, 4, 8, PARAMETER_WHOLE},
    [GRID_WEIGHT] = {"weight",
                     "Of the heuristic. Above 1 the search is quicker, and its path costs at most so many "
                     "times the least.",
                     1, 0, 1e6},
};

static const parameter potential_parameters[] = {
    [POTENTIAL_RANGE] =
        {"range", "The distance at which obstacles repel, in metres. By default 2 % of the scene's diagonal.",
         NAN, 0, 1e9, .above = true},
};

static bool grid_serves(const robot *robot) {
    return robot->kind == ROBOT_PLANAR && !robot_is_car(robot);
}

/* Wheels cannot follow a force sideways, unless they may turn without sweeping anything. */
static bool potential_serves(const robot *robot) {
    return grid_serves(robot) && !(robot_has_wheels(robot) && robot_shape_turns(robot));
}

static bool grid_check(const recipe *recipe, const scene *scene, arena *scratch, error *err) {
    (void)scratch;
    double connectivity = recipe->parameters[GRID_CONNECTIVITY];
    double least_cell = (scene->diagonal + 2 * recipe->robot->reach) / MOST_CELLS;
    if (connectivity != 4 && connectivity != 8)
        return fail(err, ERROR_INVALID, "connectivity must be 4 or 8") ||
               fail_within(err, "/params/connectivity");
    if (recipe->parameters[GRID_CELL] < least_cell)
        return fail(err, ERROR_INVALID, "in this scene a cell must be at least %.3g m", least_cell) ||
               fail_within(err, "/params/cell");
    return true;
}

/* Defines NAME_planner, which runs NAME_search. */
#define SEARCHING_PLANNER(id, nearness, list, count, ...)                                              \
    static bool id##_plan(const query *query, const double *start, const target *goal, plan *result) { \
        return search_run(id##_search, nearness, query, start, goal, result);                          \
    }                                                                                                  \
    const planner id##_planner = {.name = #id,                                                         \
                                  .parameters = (list),                                                \
                                  .parameter_count = (count),                                          \
                                  .searches_long = true,                                               \
                                  .plan = id##_plan,                                                   \
                                  __VA_ARGS__}

#define FOR_ALL_ROBOTS .robots = (const char *const[]){"all", NULL}, .serves = any_robot

static const char some_path[] = "Some path, given time, if there is one with room to spare.";
static const char converges[] = "Approaches the least cost as samples are added.";

SEARCHING_PLANNER(rrt, BY_MOVEMENT, tree_parameters, TREE_GOAL_BIAS + 1, FOR_ALL_ROBOTS,
                  .guarantee = some_path);

SEARCHING_PLANNER(rrt_connect, BY_MOVEMENT, tree_parameters, TREE_GOAL_BIAS + 1, FOR_ALL_ROBOTS,
                  .guarantee = some_path, .suits = any_robot);

SEARCHING_PLANNER(rrg, BY_COST, tree_parameters, TREE_BUDGET_MS + 1, FOR_ALL_ROBOTS, .guarantee = converges);

SEARCHING_PLANNER(rrt_star, BY_COST, rrt_star_parameters, COUNT_OF(rrt_star_parameters), FOR_ALL_ROBOTS,
                  .guarantee = converges);

SEARCHING_PLANNER(lbt_rrt, BY_COST, tree_parameters, COUNT_OF(tree_parameters), FOR_ALL_ROBOTS,
                  .guarantee = "Within 1 + epsilon of the cost that rrg finds with the same samples.");

SEARCHING_PLANNER(fmt, BY_COST, march_parameters, COUNT_OF(march_parameters), FOR_ALL_ROBOTS,
                  .guarantee = converges);

SEARCHING_PLANNER(mplb, BY_COST, march_parameters, COUNT_OF(march_parameters), FOR_ALL_ROBOTS,
                  .guarantee = converges);

SEARCHING_PLANNER(grid, BY_COST, grid_parameters, COUNT_OF(grid_parameters),
                  .robots = (const char *const[]){"point", "disc",
                                                  "omni, translate and differential footprint", NULL},
                  .serves = grid_serves, .check = grid_check,
                  .guarantee = "The cheapest path on the grid, or one within `weight` times its cost.");

SEARCHING_PLANNER(potential, BY_MOVEMENT, potential_parameters, COUNT_OF(potential_parameters),
                  .robots = (const char *const[]){"point", "disc", "omni and translate footprint",
                                                  "round differential", NULL},
                  .serves = potential_serves, .guarantee = "None: it may give up in a local minimum.");
