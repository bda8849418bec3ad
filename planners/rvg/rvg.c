#include "planners/rvg/rvg.h"

#include "planners/rvg/core.h"
#include "planners/rvg/plan.h"

#include <string.h>

static void archive_layer(archive *archive, layer *layer) {
    mesh_archive(archive, &layer->mesh);
    archive_value(archive, layer->landmark_count);
    archive_array(archive, layer->node_at, layer->mesh.triangles.point_count);
    archive_array(archive, layer->landmarks, layer->landmark_count);
}

/* Copies a layer into the arena, out of the memory of the thread that made it. */
static bool keep_layer(layer *layer, arena *arena) {
    archive measure = {.mode = ARCHIVE_MEASURE};
    archive_layer(&measure, layer);
    archive copy = {ARCHIVE_WRITE, arena_allocate(arena, measure.at, 1), measure.at};
    if (!copy.bytes)
        return false;
    archive_layer(&copy, layer);
    archive_layer(&(archive){ARCHIVE_READ, copy.bytes, copy.size}, layer);
    return true;
}

static bool build(void *bytes, const scene *scene, const recipe *recipe, roadmap_counts *counts,
                  arena *arena) {
    rvg_map *map = bytes;
    crew crew = {0};
    builder builder = {map, scene, &recipe->robot->body, .arena = arena, .crew = &crew};
    map->differential = recipe->robot->drive == DRIVE_DIFFERENTIAL;
    bool built = build_layers(&builder, (uint32_t)recipe->parameters[RESOLUTION]) && build_nodes(&builder) &&
                 build_arcs(&builder) && build_core(&builder);
    for (uint32_t i = 0; built && i <= disc_layer(map); i++)
        built = keep_layer(&map->layers[i], arena);
    crew_free(&crew);
    *counts = (roadmap_counts){map->node_count, map->arc_count / 2, builder.checks};
    return built;
}

static bool archive_map(void *bytes, archive *archive, arena *arena) {
    rvg_map *map = bytes;
    archive_value(archive, map->frame);
    archive_value(archive, map->dial);
    archive_value(archive, map->arc_tolerance);
    archive_value(archive, map->differential);
    archive_value(archive, map->node_count);
    archive_value(archive, map->arc_count);
    if (archive->mode == ARCHIVE_READ && !(map->layers = arena_zeroed(arena, layer, disc_layer(map) + 1)))
        return false;
    for (uint32_t i = 0; i <= disc_layer(map); i++)
        archive_layer(archive, &map->layers[i]);
    archive_array(archive, map->nodes, map->node_count);
    archive_array(archive, map->first_arc, (size_t)map->node_count + 1);
    archive_array(archive, map->arcs, map->arc_count);
    core_archive(archive, &map->core, map->node_count);
    return true;
}

/* Each node is shown at a heading that is free there, and nodes joined in several layers have one edge. */
static bool view_graph(const void *bytes, const recipe *recipe, graph_view *view, arena *arena) {
    (void)recipe;
    const rvg_map *map = bytes;
    uint32_t *last_joined = arena_zeroed(arena, uint32_t, map->node_count);
    for (uint32_t from = 0; last_joined && from < map->node_count; from++) {
        const rvg_node *node = &map->nodes[from];
        int32_t heading =
            node->swing.span == ALL_ROUND ? SLICE_TICKS / 2 : node->swing.low + node->swing.span / 2;
        if (!budget_ok_every(arena->budget, 256, from) ||
            !array_push(arena, &view->vertices,
                        (pose){metres_of(map, node->at), dial_radians(map->dial, heading)}))
            return false;
        for (uint32_t i = map->first_arc[from]; i < map->first_arc[from + 1]; i++) {
            uint32_t to = map->arcs[i].to;
            if (to < from || last_joined[to] == from + 1)
                continue;
            last_joined[to] = from + 1;
            double length = point_distance(node->at, map->nodes[to].at) / map->frame.scale;
            if (!array_push(arena, &view->edges, (graph_edge){from, to, length}))
                return false;
        }
    }
    return last_joined != NULL;
}

static bool serves(const robot *robot) {
    return robot->kind == ROBOT_PLANAR && !robot_is_car(robot) && robot_shape_turns(robot);
}

static const parameter parameters[] = {
    [RESOLUTION] = {"resolution", "The number of slices that a full turn is cut into.", 36, 4, 720,
                    PARAMETER_WHOLE},
};

const planner rvg_planner = {
    .name = "rvg",
    .guarantee = "Near the least cost; converges with resolution.",
    .robots = (const char *const[]){"omni footprint", "differential footprint", NULL},
    .parameters = parameters,
    .parameter_count = COUNT_OF(parameters),
    .serves = serves,
    .suits = any_robot,
    .revision = 1,
    .shaped_by_drive = true,
    .map_size = sizeof(rvg_map),
    .build = build,
    .archive = archive_map,
    .graph = view_graph,
    .plan = rvg_plan,
};
