/* The connectivity graph as users see it. */
#include "planners/mms/map.h"

#include "base/sort.h"

static bool view_cells(const atlas *atlas, const robot *robot, graph_view *view, arena *arena) {
    for (size_t i = 0; i < atlas->layers.count; i++) {
        const layer *own = &atlas->layers.items[i];
        for (uint32_t cell = 0; cell < own->cell_count; cell++) {
            pose heart = {own->hearts[cell].at, own->heading}, shown[] = {heart, heart};
            if (!path_push(&view->vertices, robot, (const double *)shown, arena))
                return false;
        }
    }
    return true;
}

/* `first` is the vertex of the atlas's first cell. */
static bool view_bridges(const atlas *atlas, uint32_t first, weights weights, graph_view *view,
                         arena *arena) {
    size_t count = atlas->bridges.count;
    keyed *order = arena_new(arena, keyed, count);
    for (uint32_t i = 0; order && i < count; i++) {
        uint64_t a = first + atlas->bridges.items[i].ends[0].cell,
                 b = first + atlas->bridges.items[i].ends[1].cell;
        order[i] = (keyed){a < b ? a << 32 | b : b << 32 | a, i};
    }
    if (!order || !sort_keyed(order, count, arena))
        return false;
    for (size_t i = 0; i < count;) {
        uint64_t key = order[i].key;
        graph_edge edge = {(uint32_t)(key >> 32), (uint32_t)key, INFINITY};
        for (; i < count && order[i].key == key; i++)
            edge.cost = lesser(edge.cost, bridge_cost(atlas, &atlas->bridges.items[order[i].item], weights));
        if (!array_push(arena, &view->edges, edge))
            return false;
    }
    return true;
}

bool mms_view_graph(const void *bytes, const recipe *recipe, graph_view *view, arena *arena) {
    const mms_map *map = bytes;
    for (const atlas *own = map->atlases; own < map->atlases + map->count; own++)
        if (!view_bridges(own, (uint32_t)view->vertices.count, recipe->weights, view, arena) ||
            !view_cells(own, recipe->robot, view, arena))
            return false;
    return true;
}
