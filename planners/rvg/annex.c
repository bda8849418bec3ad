#include "planners/rvg/annex.h"

bool annex_add(annex *annex, annex_node added) {
    const rvg_map *map = annex->probe.map;
    uint32_t index = annex_next_index(annex);
    for (uint32_t layer = 0; layer <= disc_layer(map); layer++)
        if (node_enters(map, &added.node, layer) && !link_visitor(&annex->linker, index, &added.node, layer))
            return false;
    for (uint32_t other = map->node_count; other < index; other++)
        if (!link_pair(&annex->linker, index, &added.node, other, annex_node_at(annex, other)))
            return false;
    return budget_ok(annex->probe.arena->budget) && array_push(annex->probe.arena, &annex->nodes, added);
}
