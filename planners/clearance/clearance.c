#include "planners/clearance/clearance.h"

#include "planners/clearance/map.h"
#include "planners/clearance/measure.h"
#include "planners/clearance/plan.h"

static bool serves(const robot *robot) {
    return robot->kind == ROBOT_PLANAR && body_is_round(&robot->body) && !robot_is_car(robot);
}

static bool build(void *bytes, const scene *scene, const recipe *recipe, roadmap_counts *counts,
                  arena *arena) {
    clearance_map *map = bytes;
    terrain terrain = terrain_of(scene, NULL);
    if (!clearance_map_build(map, &terrain, scene->extent, arena))
        return false;
    const voronoi *diagram = &map->diagram;
    double pad = recipe->robot->body.pad * map->frame.scale;
    for (uint32_t i = 0; i < diagram->vertex_count; i++)
        counts->vertices += diagram->vertices[i].radius >= pad;
    for (uint32_t i = 0; i < diagram->cell_count; i++)
        counts->edges += i < diagram->cells[i].twin && voronoi_narrowest(diagram, i) >= pad;
    return true;
}

static bool archive_map(void *bytes, archive *archive, arena *arena) {
    (void)arena;
    clearance_map_archive(archive, bytes);
    return true;
}

/* The vertices and ridges where the robot fits. An edge costs its ridge's length. */
static bool view_graph(const void *bytes, const recipe *recipe, graph_view *view, arena *arena) {
    const clearance_map *map = bytes;
    const voronoi *diagram = &map->diagram;
    double pad = recipe->robot->body.pad * map->frame.scale;
    uint32_t *numbers = arena_new(arena, uint32_t, diagram->vertex_count);
    if (!numbers)
        return false;
    for (uint32_t i = 0; i < diagram->vertex_count; i++) {
        numbers[i] = (uint32_t)view->vertices.count;
        if (diagram->vertices[i].radius >= pad &&
            !array_push(arena, &view->vertices,
                        (pose){frame_to_metres(&map->frame, diagram->vertices[i].center), 0}))
            return false;
    }
    for (uint32_t i = 0; i < diagram->cell_count; i++) {
        if (i > diagram->cells[i].twin || voronoi_narrowest(diagram, i) < pad)
            continue;
        ridge ridge = ridge_of(diagram, i);
        graph_edge edge = {numbers[diagram->cells[i].vertex], numbers[voronoi_end_vertex(diagram, i)],
                           ridge_length(&ridge) / map->frame.scale};
        if (!array_push(arena, &view->edges, edge))
            return false;
    }
    return true;
}

static bool describe(const query *query, plan *result) {
    arena *arena = &query->work->arena;
    chain line = {arena_new(arena, vec2, result->path.count), result->path.count};
    if (!line.points)
        return false;
    for (size_t i = 0; i < line.count; i++)
        line.points[i] = result->path.items[i].at;
    double radius = query->recipe.robot->radius;
    result->has_clearance = true;
    result->min_clearance = least_clearance(&query->terrain, radius, line, arena->budget);
    if (query->recipe.planner == &clearance_planner)
        result->measure.cost = clearance_cost(&query->terrain, radius, line, arena->budget);
    return !budget_stopped(arena->budget);
}

static const char *const robots[] = {"point", "disc", "round differential", NULL};

const planner voronoi_planner = {
    .name = "voronoi",
    .guarantee = "A short path among those with the greatest least clearance, or proof that there is none.",
    .robots = robots,
    .serves = serves,
    .revision = 1,
    .map_size = sizeof(clearance_map),
    .build = build,
    .archive = archive_map,
    .graph = view_graph,
    .plan = voronoi_plan,
    .describe = describe,
};

static const parameter parameters[] = {
    [EPSILON] = {"epsilon", "The cost may be this share more than the least. Smaller values take longer.",
                 0.1, 0.01, 10},
};

const planner clearance_planner = {
    .name = "clearance",
    .guarantee = "The least integral of 1 / clearance, within 1 + epsilon, or proof that there is no path.",
    .robots = robots,
    .parameters = parameters,
    .parameter_count = COUNT_OF(parameters),
    .serves = serves,
    .end_room = 2e-7,
    .revision = 1,
    .query_parameters = 1U << EPSILON,
    .map_size = sizeof(clearance_map),
    .build = build,
    .archive = archive_map,
    .graph = view_graph,
    .searches_long = true,
    .plan = clearance_plan,
    .describe = describe,
};
