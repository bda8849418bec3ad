/* The connectivity graph of one footprint among fixed obstacles.
 *
 * A layer is the free space at one heading, and each of its connected parts is a cell. Where a cell of a slab
 * or of a vertical line meets two of those, the way through it is kept as a bridge. */
#pragma once

#include "base/sets.h"
#include "geometry/mesh.h"
#include "planners/motion.h"

/* A corner where a cell comes to an end. Cells grow and join through these as the heading changes. */
typedef struct {
    vec2 at;         /* a little inside */
    vec2 outward;    /* of length 1 */
    double openness; /* about the angle between its walls: near 0 in a narrow passage */
    uint32_t triangle, cell;
} tip;

/* The middle of a cell's roomiest triangle. */
typedef struct {
    vec2 at;
    double room;
} heart;

/* Places are in metres, and a layer numbers its own cells from 0. */
typedef struct {
    double heading;
    box2 window; /* the region of interest: all that the layer covers */
    uint32_t first_cell, cell_count, first_node, tip_count;
    mesh mesh;
    heart *hearts;
    tip *tips;
} layer;

/* A free pose and its place in the graph. A node is a triangle of a layer, or a pose that is in none. */
typedef struct {
    pose pose;
    uint32_t layer; /* or NO_INDEX */
    uint32_t node, cell, unused;
} station;

typedef struct {
    station ends[2];
    uint32_t first_bend, bend_count;
} bridge;

typedef struct {
    frame frame;
    uint32_t explored; /* the first layers: evenly spaced, in order, and over the whole scene */
    uint32_t node_count;
    ARRAY(layer) layers;
    index_array by_heading; /* the layers */
    index_array components; /* disjoint sets of cells */
    ARRAY(bridge) bridges;
    ARRAY(pose) bends;
} atlas;

void atlas_archive(archive *archive, atlas *atlas, arena *arena);

/* Makes an atlas that can grow, and leaves the one that it was copied from as it is. */
bool atlas_branch(atlas *atlas, arena *arena);

/* Numbers its cells and nodes, and gives it the next index. */
bool atlas_add_layer(atlas *atlas, layer layer, arena *arena);

/* A cell that is one pose. */
bool atlas_add_pose(atlas *atlas, pose pose, station *added, arena *arena);

/* The bends lie between the two stations, and every step is free. */
bool atlas_add_bridge(atlas *atlas, station from, const pose *bends, size_t count, station to, arena *arena);

/* Where a place lies in a layer. False if it is not free there. */
bool atlas_locate(const atlas *atlas, uint32_t index, vec2 at, station *found);

/* The place in `by_heading` of the first layer with no lesser heading; their count if there is none. */
size_t atlas_rank(const atlas *atlas, double heading);

static inline uint32_t atlas_component(const atlas *atlas, uint32_t cell) {
    return sets_find(atlas->components.items, cell);
}

static inline bool atlas_joins(const atlas *atlas, uint32_t a, uint32_t b) {
    return atlas_component(atlas, a) == atlas_component(atlas, b);
}

static inline station atlas_station(const atlas *atlas, uint32_t index, vec2 at, uint32_t triangle) {
    const layer *in = &atlas->layers.items[index];
    return (station){{at, in->heading},
                     index,
                     in->first_node + triangle,
                     in->first_cell + mesh_component(&in->mesh, triangle)};
}

static inline point atlas_point(const atlas *atlas, vec2 metres) {
    return point_near(frame_to_grid(&atlas->frame, metres));
}

static inline vec2 atlas_metres(const atlas *atlas, point p) {
    return frame_to_metres(&atlas->frame, point_vec(p));
}

/* 0 is its first end, and one past its bends the other. */
static inline pose bridge_pose(const atlas *atlas, const bridge *own, uint32_t step) {
    return step == 0 || step > own->bend_count ? own->ends[step > 0].pose
                                               : atlas->bends.items[own->first_bend + step - 1];
}

static inline double bridge_cost(const atlas *atlas, const bridge *own, weights weights) {
    double cost = 0;
    for (uint32_t step = 0; step <= own->bend_count; step++)
        cost += step_cost(weights, bridge_pose(atlas, own, step), bridge_pose(atlas, own, step + 1));
    return cost;
}

void layer_archive(archive *archive, layer *layer);

/* Finds the cells' hearts and tips, once the mesh is made. `reach` is the robot's. */
bool layer_describe(layer *layer, const frame *frame, double reach, arena *memory, arena *scratch);
