/* Finds the roadmap's nodes, and tells each layer which are its own. */
#include "planners/rvg/build.h"
#include "planners/rvg/links.h"

#include <string.h>

enum { LANE_BATCH = 256 };

/* The turns are: each layer's corners, each slice's bridges, and each batch of the scene's edges. */
typedef struct {
    builder *builder;
    harvest *harvests;
    size_t layer_count, turn_count;
} gathering;

static bool find_corners(probe *probe, uint32_t number, harvest *found, index_array *walls, arena *kept) {
    const mesh *mesh = &probe->map->layers[number].mesh;
    const triangulation *triangles = &mesh->triangles;
    for (uint32_t i = 0; i < mesh->wall_count; i++) {
        uint32_t wall = mesh->walls[i];
        point at = side_start(triangles, wall), after = point_sub(side_end(triangles, wall), at);
        point before = point_sub(side_start(triangles, mesh_previous_wall(mesh, wall)), at);
        if (point_cross(before, after) < 0)
            continue;
        if (!budget_ok_every(kept->budget, 64, walls->count) || !array_push(kept, walls, wall) ||
            !array_push(probe->arena, &found->nodes,
                        probe_corner(probe, number, at, point_vec(before), point_vec(after))))
            return false;
    }
    return true;
}

static bool find_some(void *context, size_t turn, arena *kept, arena *scratch) {
    const gathering *gathering = context;
    builder *builder = gathering->builder;
    probe probe = builder_probe(builder, scratch);
    size_t layers = gathering->layer_count, batch = turn - (2 * layers - 1);
    harvest *found = &gathering->harvests[turn];
    budget_report(kept->budget, 0.5F, 0.6F, turn, gathering->turn_count);
    if (!(turn < layers           ? find_corners(&probe, (uint32_t)turn, found, &builder->walls[turn], kept)
          : turn < 2 * layers - 1 ? find_bridges(&probe, (uint32_t)(turn - layers), found)
                                  : find_lanes(&probe, batch * LANE_BATCH, (batch + 1) * LANE_BATCH, found)))
        return false;
    builder->checks += probe.checks;
    found->nodes.items = arena_copy(kept, found->nodes.items, found->nodes.count, sizeof(rvg_node));
    found->edges.items = arena_copy(kept, found->edges.items, found->edges.count, sizeof(rvg_edge));
    return found->nodes.items && found->edges.items;
}

static bool gather(const gathering *gathering) {
    builder *builder = gathering->builder;
    size_t total = 1;
    for (size_t turn = 0; turn < gathering->turn_count; turn++)
        total += gathering->harvests[turn].nodes.count;
    node_array all = {0};
    if (!array_reserve(builder->arena, &all, total))
        return false;
    for (size_t turn = 0; turn < gathering->turn_count; turn++) {
        const harvest *found = &gathering->harvests[turn];
        for (size_t i = 0; i < found->edges.count; i++) {
            rvg_edge edge = found->edges.items[i];
            edge.from += (uint32_t)all.count;
            edge.to += (uint32_t)all.count;
            if (!array_push(builder->arena, &builder->lanes, edge))
                return false;
        }
        for (size_t i = 0; i < found->nodes.count; i++)
            if (!array_push(builder->arena, &all, found->nodes.items[i]))
                return false;
    }
    builder->map->nodes = all.items;
    builder->map->node_count = (uint32_t)all.count;
    return true;
}

static uint32_t corners_before(const builder *builder, size_t layer) {
    size_t count = 0;
    for (size_t i = 0; i < layer; i++)
        count += builder->walls[i].count;
    return (uint32_t)count;
}

static bool is_landmark(const rvg_map *map, const rvg_node *node, uint32_t layer) {
    bool spanned = layer == node->layer || layer == ring_next(node->layer, disc_layer(map));
    return (node->kind == NODE_STOP || spanned) && node_enters(map, node, layer);
}

static bool index_layer(void *context, size_t number, arena *kept, arena *scratch) {
    const builder *builder = context;
    const rvg_map *map = builder->map;
    layer *layer = &map->layers[number];
    const triangulation *triangles = &layer->mesh.triangles;
    if (!(layer->node_at = arena_new(kept, uint32_t, triangles->point_count)))
        return false;
    memset(layer->node_at, 0xff, triangles->point_count * sizeof(uint32_t));
    for (uint32_t i = 0, first = corners_before(builder, number); i < builder->walls[number].count; i++)
        layer->node_at[triangles->sides[builder->walls[number].items[i]].origin] = first + i;
    ARRAY(landmark) found = {0};
    for (uint32_t i = corners_before(builder, disc_layer(map) + 1); i < map->node_count; i++) {
        site site;
        if (is_landmark(map, &map->nodes[i], (uint32_t)number) &&
            layer_site(layer, map->nodes[i].at, &site) &&
            !array_push(scratch, &found, (landmark){i, mesh_component(&layer->mesh, site.triangle)}))
            return false;
    }
    layer->landmark_count = (uint32_t)found.count;
    layer->landmarks = arena_copy(kept, found.items, found.count, sizeof(landmark));
    return layer->landmarks != NULL;
}

bool build_nodes(builder *builder) {
    size_t layers = disc_layer(builder->map) + 1;
    size_t turns = 2 * layers - 1 + (builder->scene->region.edges.count + LANE_BATCH - 1) / LANE_BATCH;
    gathering gathering = {builder, arena_zeroed(builder->arena, harvest, turns), layers, turns};
    builder->walls = arena_zeroed(builder->arena, index_array, layers);
    budget *budget = builder->arena->budget;
    return gathering.harvests && builder->walls &&
           parallel_for(builder->crew, budget, turns, find_some, &gathering) && gather(&gathering) &&
           parallel_for(builder->crew, budget, layers, index_layer, builder);
}
