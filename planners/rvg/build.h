/* The stages of a build. Each works on the layers in parallel, and gathers their results in order. */
#pragma once

#include "base/parallel.h"
#include "geometry/grid_obstacles.h"
#include "planners/rvg/probe.h"

/* Nodes, and edges between them that are numbered from the first of these nodes. */
typedef struct {
    node_array nodes;
    edge_array edges;
} harvest;

typedef struct {
    rvg_map *map;
    const scene *scene;
    const body *body;
    grid_obstacles obstacles;
    arena *arena;
    crew *crew;         /* its memory lasts to the end of the build */
    index_array *walls; /* for each layer, the wall that leaves each of its corners */
    edge_array lanes;
    atomic_size_t checks;
} builder;

static inline probe builder_probe(const builder *builder, arena *scratch) {
    return (probe){builder->map, builder->body, terrain_of(builder->scene, NULL), scratch, 0};
}

/* The convex parts of the shape that a layer is the free space of. */
bool layer_shape(const rvg_map *map, const body *body, uint32_t layer, chain_array *parts, arena *arena);

/* Sets the frame and the dial, and meshes each layer. */
bool build_layers(builder *builder, uint32_t resolution);

/* Finds the nodes: corners, then bridges, then the ends of lanes. */
bool build_nodes(builder *builder);

/* One node for each pair of components, of this layer and the next, that overlap. */
bool find_bridges(probe *probe, uint32_t layer, harvest *found);

/* Lines along the middle of aisles too narrow to turn in, beside the scene's edges from `first` to `end`. */
bool find_lanes(probe *probe, size_t first, size_t end, harvest *found);

bool build_arcs(builder *builder);
