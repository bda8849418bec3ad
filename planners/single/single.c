#include "planners/single/single.h"

#include "planners/single/methods.h"
#include "planners/single/trees/tree.h"

static const char *const all_robots[] = {"all", NULL};

static const parameter tree_parameters[] = {
    [TREE_STEP] = {"step", "The most that a tree grows at once, in metres. By default a share of the scene.",
                   NAN, 0, 1e9, .above = true},
    [TREE_GOAL_BIAS] = {"goal_bias", "The share of tries that go to the goal.", 0.05, 0, 1},
};

#define PLAN_BY(name, nearness)                                                                          \
    static bool name##_plan(const query *query, const double *start, const target *goal, plan *result) { \
        return search_run(name##_search, nearness, query, start, goal, result);                          \
    }

PLAN_BY(rrt, BY_MOVEMENT)
PLAN_BY(rrt_connect, BY_MOVEMENT)

const planner rrt_planner = {
    .name = "rrt",
    .guarantee = "Some path, given time, if there is one with room to spare.",
    .robots = all_robots,
    .parameters = tree_parameters,
    .parameter_count = TREE_GOAL_BIAS + 1,
    .serves = any_robot,
    .searches_long = true,
    .plan = rrt_plan,
};

const planner rrt_connect_planner = {
    .name = "rrt_connect",
    .guarantee = "Some path, given time, if there is one with room to spare.",
    .robots = all_robots,
    .parameters = tree_parameters,
    .parameter_count = TREE_GOAL_BIAS + 1,
    .serves = any_robot,
    .suits = any_robot,
    .searches_long = true,
    .plan = rrt_connect_plan,
};
