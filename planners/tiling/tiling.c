#include "planners/tiling/tiling.h"

#include "planners/linkage/swing.h"
#include "planners/tiling/map.h"
#include "planners/tiling/search.h"

static const parameter parameters[] = {
    [TILING_SAMPLES] = {"samples", "The number of shapes in the base roadmaps.", 4000, 100, 100000,
                        PARAMETER_WHOLE},
    [TILING_SEED] = {"seed", "Chooses the shapes.", 1, 0, 0x1p53, PARAMETER_WHOLE},
    [TILING_GOAL_BIAS] = {"goal_bias",
                          "The share of the search's steps that make for the goal. It shapes no roadmap.",
                          0.8, 0, 1},
};

static bool serves(const robot *robot) {
    return robot->kind == ROBOT_LINKAGE;
}

/* A chain with very few bends is planned for as quickly by a tree, with nothing to build. One that has tiny
 * links, or is a loop pulled nearly flat, has too few shapes. */
static bool suits(const robot *robot) {
    const linkage *linkage = &robot->linkage;
    return linkage->link_count >= (linkage->closed ? 6U : 4U) &&
           linkage->shortest >= 2e-3 * linkage->length &&
           (!linkage->closed || linkage->longest < 0.4 * linkage->length);
}

static bool build(void *map, const scene *scene, const recipe *recipe, roadmap_counts *counts, arena *arena) {
    (void)scene;
    const linkage *linkage = &recipe->robot->linkage;
    return shapes_draw(map, linkage, (size_t)recipe->parameters[TILING_SAMPLES],
                       (uint64_t)recipe->parameters[TILING_SEED], arena) &&
           shapes_join(map, linkage, counts, arena) && shapes_bound_sweeps(map, linkage, arena);
}

static bool archive_map(void *bytes, archive *archive, arena *arena) {
    (void)arena;
    tiling_map *map = bytes;
    archive_value(archive, map->count);
    archive_value(archive, map->link_count);
    archive_value(archive, map->joint_count);
    archive_array(archive, map->links, map->count * map->link_count);
    archive_array(archive, map->joints, map_blocks(map) * map->joint_count);
    archive_array(archive, map->spreads, map_blocks(map));
    archive_array(archive, map->edges, map->count);
    archive_array(archive, map->sweeps, map->count * map->joint_count);
    return true;
}

/* The base roadmap of the anchor, or of joint 0 at the origin. An edge ends at its second shape turned to
 * fit. */
static bool graph(const void *bytes, const recipe *recipe, graph_view *view, arena *arena) {
    const tiling_map *map = bytes;
    const linkage *linkage = &recipe->robot->linkage;
    for (uint32_t shape = 0; shape < map->count; shape++) {
        facing own = {shape, false, {1, 0}};
        double from[MOST_WIDTH], to[MOST_WIDTH];
        facing_lay(map, linkage, own, linkage->anchor, linkage->anchor_at, from);
        if (!budget_ok_every(arena->budget, 64, shape) ||
            !path_push(&view->vertices, recipe->robot, from, arena))
            return false;
        for (size_t edge = TURN_EDGES; edge < shape_degree(&map->edges[shape]); edge++) {
            facing other = facing_after(map, own, edge);
            if (other.shape < shape)
                continue;
            swing motion;
            facing_lay(map, linkage, other, linkage->anchor, linkage->anchor_at, to);
            swing_make(&motion, linkage, from, to);
            if (!array_push(arena, &view->edges,
                            (graph_edge){shape, other.shape, recipe->weights.length * swing_length(&motion)}))
                return false;
        }
    }
    return true;
}

const planner tiling_planner = {
    .name = "tiling",
    .guarantee = "Some path, from a roadmap that belongs to the robot and serves every scene.",
    .robots = (const char *const[]){"chain", NULL},
    .parameters = parameters,
    .parameter_count = COUNT_OF(parameters),
    .serves = serves,
    .suits = suits,
    .revision = 1,
    .belongs_to_robot = true,
    .query_parameters = 1U << TILING_GOAL_BIAS,
    .map_size = sizeof(tiling_map),
    .build = build,
    .archive = archive_map,
    .graph = graph,
    .searches_long = true,
    .plan = tiling_plan,
};
