/* The nodes and edges that one trip adds to the roadmap: its ends, the ways out of them, and the corners of
 * the overlay. They are numbered on from the roadmap's own. */
#pragma once

#include "planners/rvg/links.h"
#include "planners/rvg/probe.h"

typedef struct {
    rvg_node node;
    pose pose; /* free; and exact, where the node is rounded to the grid */
    bool is_goal;
} annex_node;

/* The start is the first of its nodes. */
typedef struct {
    probe probe;
    linker linker; /* holds the edges */
    ARRAY(annex_node) nodes;
    bool may_reverse;
    bool may_connect;   /* false if no edges could lead from the start to the goal */
    bool has_tight_end; /* one from which no way to room to turn was found */
} annex;

static inline uint32_t annex_next_index(const annex *annex) {
    return annex->probe.map->node_count + (uint32_t)annex->nodes.count;
}

/* The annex's own record of a node, or NULL for one of the roadmap's. */
static inline const annex_node *annex_own(const annex *annex, uint32_t index) {
    uint32_t first = annex->probe.map->node_count;
    return index < first ? NULL : &annex->nodes.items[index - first];
}

static inline const rvg_node *annex_node_at(const annex *annex, uint32_t index) {
    const rvg_map *map = annex->probe.map;
    return index < map->node_count ? &map->nodes[index] : &annex_own(annex, index)->node;
}

static inline vec2 annex_position(const annex *annex, uint32_t index) {
    const rvg_map *map = annex->probe.map;
    return index < map->node_count ? metres_of(map, map->nodes[index].at) : annex_own(annex, index)->pose.at;
}

/* Adds a node, joined to the roadmap and to the nodes before it. */
bool annex_add(annex *annex, annex_node node);

/* Adds the start, the goal, and stops that lead from each to where the layers take over. */
bool annex_add_ends(annex *annex, pose start, spot goal);

/* Adds nodes round the obstacle of the overlay that has this owner. */
bool annex_add_obstacle(annex *annex, uint32_t owner);
