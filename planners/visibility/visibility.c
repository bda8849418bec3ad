#include "planners/visibility/visibility.h"

#include "geometry/placement.h"
#include "planners/visibility/map.h"

/* Making n labels for c corners takes about n^2 / c steps, and an effort of 1 allows this many: a minute's
 * worth or so. A roadmap that needs more does without labels, and its queries search the graph. */
#define LABEL_STEPS 5e9

static size_t most_labels(const corner_graph *graph, double effort) {
    return (size_t)lesser(lesser(sqrt(effort * LABEL_STEPS * graph->corner_count), effort * 0x1p25), 0x1p30);
}

static bool serves(const robot *robot) {
    return robot->kind == ROBOT_PLANAR && !robot_is_car(robot) && !robot_shape_turns(robot);
}

static bool build(void *bytes, const scene *scene, const recipe *recipe, roadmap_counts *counts,
                  arena *arena) {
    visibility_map *map = bytes;
    terrain terrain = terrain_of(scene, NULL);
    placement placement;
    if (!placement_make(&placement, &recipe->robot->body, 0, scene->extent, recipe->parameters[ARC_TOLERANCE],
                        arena) ||
        !placement_mesh(&placement, &terrain, GRID_WINDOW, &map->mesh, arena) ||
        !corner_graph_build(&map->graph, &map->mesh, 0.1F, 0.2F, arena))
        return false;
    map->frame = placement.frame;
    *counts = (roadmap_counts){.vertices = map->graph.corner_count, .edges = map->graph.arc_count / 2};
    return hub_labels_build(&map->labels, &map->graph,
                            most_labels(&map->graph, recipe->parameters[LABEL_EFFORT]), 0.2F, 0.95F, arena);
}

static bool archive_map(void *bytes, archive *archive, arena *arena) {
    (void)arena;
    visibility_map *map = bytes;
    archive_value(archive, map->frame);
    mesh_archive(archive, &map->mesh);
    corner_graph_archive(archive, &map->graph, &map->mesh);
    hub_labels_archive(archive, &map->labels, &map->graph);
    return true;
}

static bool view_graph(const void *bytes, const recipe *recipe, graph_view *view, arena *arena) {
    (void)recipe;
    const visibility_map *map = bytes;
    const corner_graph *graph = &map->graph;
    if (!array_reserve(arena, &view->vertices, graph->corner_count) ||
        !array_reserve(arena, &view->edges, graph->arc_count / 2))
        return false;
    for (uint32_t from = 0; from < graph->corner_count; from++) {
        point at = graph->corners[from].at;
        view->vertices.items[view->vertices.count++] = (pose){frame_to_metres(&map->frame, point_vec(at)), 0};
        for (uint32_t i = graph->first_arc[2 * (size_t)from]; i < graph->first_arc[2 * (size_t)from + 2];
             i++) {
            uint32_t to = graph->arcs[i].to / 2;
            double length = point_distance(at, graph->corners[to].at) / map->frame.scale;
            if (from < to && !array_push(arena, &view->edges, (graph_edge){from, to, length}))
                return false;
        }
    }
    return true;
}

static const parameter parameters[] = {
    [ARC_TOLERANCE] = {"arc_tolerance", "Round shapes are grown by at most this share of their radius.", 0.01,
                       1e-6, 1},
    [LABEL_EFFORT] = {"label_effort",
                      "How long the build may spend on the index that makes queries quick: 1 is about a "
                      "minute, 0 none. Paths are as short either way.",
                      1, 0, 1000},
};

const planner visibility_planner = {
    .name = "visibility",
    .guarantee = "The shortest path, or proof that there is none.",
    .robots = (const char *const[]){"point", "disc", "translate footprint", "round differential", NULL},
    .parameters = parameters,
    .parameter_count = COUNT_OF(parameters),
    .serves = serves,
    .suits = any_robot,
    .revision = 1,
    .map_size = sizeof(visibility_map),
    .build = build,
    .archive = archive_map,
    .graph = view_graph,
    .plan = visibility_plan,
    .costs = visibility_costs,
    .nearest = visibility_nearest,
};
