#include "planners/tether/tether.h"

#include "planners/tether/lay.h"
#include "planners/tether/plan.h"

#include <float.h>

static bool serves(const robot *robot) {
    return robot->kind == ROBOT_PLANAR && !robot_is_car(robot) && !robot_shape_turns(robot);
}

static bool check(const recipe *recipe, const scene *scene, arena *scratch, error *err) {
    return base_check(recipe->point, scene, NULL, scratch, err) ||
           (budget_stopped(scratch->budget) && fail_spent(scratch->budget, err));
}

static bool build(void *bytes, const scene *scene, const recipe *recipe, roadmap_counts *counts,
                  arena *arena) {
    tether_map *map = bytes;
    terrain terrain = terrain_of(scene, NULL);
    return range_build(&map->range, scene, &terrain, recipe, BOX_EMPTY, arena) &&
           classes_build(map, (size_t)(recipe->parameters[TETHER_GRAPH_MB] * 0x1p20), counts, arena);
}

static bool archive_map(void *bytes, archive *archive, arena *arena) {
    (void)arena;
    tether_map *map = bytes;
    range_archive(archive, &map->range);
    classes_archive(archive, map);
    return true;
}

static bool view_graph(const void *map, const recipe *recipe, graph_view *view, arena *arena) {
    (void)recipe;
    return classes_view(map, view, arena);
}

static const parameter parameters[] = {
    [TETHER_BASE] = {"base", "Where the cable is fixed, as [x, y].", NAN, .type = PARAMETER_POINT,
                     .required = true},
    [TETHER_LENGTH] = {"length", "The cable's length, in metres.", NAN, 0, DBL_MAX, .above = true,
                       .required = true},
    [TETHER_GRAPH_MB] = {"graph_mb",
                         "The most megabytes for the graph of all the ways that the cable can lie. If it "
                         "needs more, each query works out its own part. Paths are as short either way.",
                         16, 0, 4096},
};

const planner tether_planner = {
    .name = "tether",
    .guarantee = "The shortest path that the cable allows, or proof that there is none.",
    .robots = (const char *const[]){"point", "disc", "translate footprint", "round differential", NULL},
    .parameters = parameters,
    .parameter_count = COUNT_OF(parameters),
    .serves = serves,
    .check = check,
    .takes_cable = true,
    .revision = 1,
    .map_size = sizeof(tether_map),
    .build = build,
    .archive = archive_map,
    .graph = view_graph,
    .plan = tether_plan,
    .costs = tether_costs,
};
