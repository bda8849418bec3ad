/* Joins the roadmap's nodes, a layer at a time, and files the edges under both of their ends. */
#include "planners/rvg/build.h"
#include "planners/rvg/links.h"

typedef struct {
    const builder *builder;
    edge_array *lists; /* each layer's edges, then the lanes' */
} joining;

static bool join_layer(void *context, size_t index, arena *kept, arena *scratch) {
    const joining *joining = context;
    const rvg_map *map = joining->builder->map;
    const uint32_t *wall = joining->builder->walls[index].items;
    uint32_t layer = (uint32_t)index;
    linker linker = {map, scratch};
    budget_report(kept->budget, 0.6F, 0.9F, index, disc_layer(map) + 1);
    for (uint32_t i = 0; i < map->node_count; i++) {
        const rvg_node *node = &map->nodes[i];
        bool own = node->layer == layer && node->kind < NODE_BRIDGE;
        if (!budget_ok_every(kept->budget, 256, i) ||
            !(own ? link_corner(&linker, i, *wall++)
                  : !node_enters(map, node, layer) || link_visitor(&linker, i, node, layer)))
            return false;
    }
    joining->lists[index] = linker.edges;
    joining->lists[index].items = arena_copy(kept, linker.edges.items, linker.edges.count, sizeof(rvg_edge));
    return joining->lists[index].items != NULL;
}

static bool file_edges(rvg_map *map, const edge_array *lists, size_t list_count, arena *arena) {
    size_t total = 0;
    for (size_t i = 0; i < list_count; i++)
        total += 2 * lists[i].count;
    if (total >= NO_INDEX)
        budget_stop(arena->budget, BUDGET_MEMORY);
    map->arc_count = (uint32_t)total;
    map->arcs = arena_new(arena, rvg_arc, map->arc_count);
    uint32_t *first = map->first_arc = arena_zeroed(arena, uint32_t, (size_t)map->node_count + 2);
    if (!map->arcs || !first || !budget_ok(arena->budget))
        return false;
    for (const edge_array *list = lists; list < lists + list_count; list++) {
        for (size_t i = 0; i < list->count; i++) {
            first[list->items[i].from + 2]++;
            first[list->items[i].to + 2]++;
        }
    }
    for (size_t node = 0; node < map->node_count; node++)
        first[node + 2] += first[node + 1];
    for (const edge_array *list = lists; list < lists + list_count && budget_ok(arena->budget); list++) {
        for (size_t i = 0; i < list->count; i++) {
            rvg_edge edge = list->items[i];
            float length = (float)point_distance(map->nodes[edge.from].at, map->nodes[edge.to].at);
            map->arcs[first[edge.from + 1]++] = (rvg_arc){edge.to, edge.facing, length};
            map->arcs[first[edge.to + 1]++] = (rvg_arc){edge.from, facing_reversed(edge.facing), length};
        }
    }
    return !budget_stopped(arena->budget);
}

static bool find_islands(rvg_map *map, arena *arena) {
    uint32_t *queue = arena_new(arena, uint32_t, map->node_count);
    for (uint32_t i = 0; i < map->node_count; i++)
        map->nodes[i].island = NO_INDEX;
    for (uint32_t first = 0, done = 0, count = 0; queue && first < map->node_count; first++) {
        if (map->nodes[first].island == NO_INDEX)
            map->nodes[queue[count++] = first].island = first;
        for (; done < count && budget_ok_every(arena->budget, 1024, done); done++)
            for (uint32_t i = map->first_arc[queue[done]]; i < map->first_arc[queue[done] + 1]; i++)
                if (map->nodes[map->arcs[i].to].island == NO_INDEX)
                    map->nodes[queue[count++] = map->arcs[i].to].island = first;
    }
    return !budget_stopped(arena->budget);
}

bool build_arcs(builder *builder) {
    size_t layers = disc_layer(builder->map) + 1;
    joining joining = {builder, arena_new(builder->arena, edge_array, layers + 1)};
    if (!joining.lists)
        return false;
    joining.lists[layers] = builder->lanes;
    crew crew = {0};
    bool built = parallel_for(&crew, builder->arena->budget, layers, join_layer, &joining) &&
                 file_edges(builder->map, joining.lists, layers + 1, builder->arena);
    crew_free(&crew);
    return built && find_islands(builder->map, builder->arena);
}
