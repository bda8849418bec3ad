/* The nodes of a grid over a planar scene: the centres of its cells, in one layer for each heading. Nodes are
 * made as a search comes to them, so a fine grid costs only what is visited. */
#pragma once

#include "planners/single/search.h"

enum { GRID_CELL, GRID_CONNECTIVITY, GRID_WEIGHT };

/* Along either axis. */
#define MOST_CELLS 1e8

typedef struct {
    int32_t x, y, layer;
} site;

typedef enum { NODE_UNSEEN, NODE_BLOCKED, NODE_FREE, NODE_CLOSED } node_status;

typedef struct {
    double cost;
    double note; /* its state's */
    uint32_t parent;
    uint8_t status;
    bool leads_to_goal;
} node;

enum { TILE_SIDE = 8, TILE_NODES = TILE_SIDE * TILE_SIDE };

typedef struct {
    site corner;
    node *nodes;
} tile;

typedef struct {
    search *search;
    vec2 origin;
    double cell;
    int32_t layers;
    ARRAY(tile) tiles;
    uint32_t *slots; /* a hash table of tiles, each plus 1 */
    size_t slot_count;
} lattice;

lattice lattice_make(search *search, double cell, int32_t layers);

/* The site in layer 0 that is nearest below and to the left. */
site lattice_site_below(const lattice *lattice, vec2 at);

/* The number of the node there, which is then known to be free or blocked. `beside` is a node that may share
 * its tile, or NO_INDEX. NO_INDEX if memory ran out. */
uint32_t lattice_visit(lattice *lattice, site at, uint32_t beside);

static inline node *lattice_node(const lattice *lattice, uint32_t number) {
    return &lattice->tiles.items[number / TILE_NODES].nodes[number % TILE_NODES];
}

static inline site lattice_site(const lattice *lattice, uint32_t number) {
    site corner = lattice->tiles.items[number / TILE_NODES].corner;
    return (site){corner.x + (int32_t)(number % TILE_SIDE),
                  corner.y + (int32_t)(number % TILE_NODES / TILE_SIDE), corner.layer};
}

/* A pose and one note. */
enum { PLANAR_STRIDE = 4 };

void lattice_state(const lattice *lattice, uint32_t number, double state[PLANAR_STRIDE]);
