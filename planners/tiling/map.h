/* A chain's base roadmaps (Salzman, Solovey and Halperin, 2016). Whether a chain meets itself depends on
 * neither where it is nor which way it faces, so the vertices are shapes, free of both. An edge is a swing
 * from one shape to another. It serves the base roadmap of every joint: whichever is held still, the links
 * move alike relative to each other. */
#pragma once

#include "geometry/lanes_plane.h"
#include "planners/planner.h"

/* A shape has room for so many edges. The first few lead back to itself, turned. */
enum { DEGREE = 32, TURN_EDGES = 4 };

typedef struct {
    uint32_t to[DEGREE];   /* NO_INDEX after the last */
    float turn[DEGREE][2]; /* the heading of that shape, seen from this one */
    float unit;            /* of this shape's sweeps, in metres */
} shape_edges;

/* A bound on what one joint sweeps in each of a shape's edges, measured from the shape's centre: at every
 * instant the joint is within a bulge of a point that moves steadily from its place by a shift. From the
 * lowest bit, each number is the shift's x and y, both plus SWEEP_RANGE, and the bulge, which is MOST_BULGE
 * if that is not enough. */
typedef union {
    lane_mask blocks[DEGREE / LANES];
    int32_t of[DEGREE];
} joint_sweeps;

enum {
    SWEEP_BITS = 11,
    SWEEP_MASK = (1 << SWEEP_BITS) - 1,
    SWEEP_RANGE = 1 << (SWEEP_BITS - 1),
    MOST_BULGE = 511
};

/* For one sweep, or a block of them. */
#define sweep_x(packed) (((packed)&SWEEP_MASK) - SWEEP_RANGE)
#define sweep_y(packed) (((packed) >> SWEEP_BITS & SWEEP_MASK) - SWEEP_RANGE)
#define sweep_bulge(packed) ((packed) >> 2 * SWEEP_BITS)

static inline int32_t sweep_pack(int32_t x, int32_t y, int32_t bulge) {
    return (x + SWEEP_RANGE) | (y + SWEEP_RANGE) << SWEEP_BITS | bulge << 2 * SWEEP_BITS;
}

/* A shape's centre is its anchor, or else the mean of its joints. A loop's shapes all run counter-clockwise,
 * and serve a clockwise one in the mirror. */
typedef struct {
    uint64_t count, link_count, joint_count;
    vec2 *links; /* of each shape; the shapes are in order of their spread */
    lanes2
        *joints; /* from the centre, in chain lengths: each joint of eight shapes, then of the next eight */
    lanes *spreads;       /* the root of the sum of those squares; infinite after the last */
    shape_edges *edges;   /* of each shape */
    joint_sweeps *sweeps; /* of each joint of each shape */
} tiling_map;

static inline size_t shape_degree(const shape_edges *edges) {
    size_t count = 0;
    while (count < DEGREE && edges->to[count] != NO_INDEX)
        count++;
    return count;
}

static inline size_t map_blocks(const tiling_map *map) {
    return (map->count + LANES - 1) / LANES;
}

vec2 linkage_center(const linkage *linkage, const double *joints);

/* Writes the joints as seen from their centre, in chain lengths, and returns their spread. */
double center_joints(const linkage *linkage, const double *joints, vec2 *seen);

/* A shape, and the way that it faces. */
typedef struct {
    uint32_t shape;
    bool mirrored;
    vec2 heading;
} facing;

/* From the shape's own frame to the plane's. */
static inline vec2 facing_apply(facing facing, vec2 v) {
    return vec_turn((vec2){v.x, facing.mirrored ? -v.y : v.y}, facing.heading);
}

static inline facing facing_after(const tiling_map *map, facing from, size_t edge) {
    const shape_edges *edges = &map->edges[from.shape];
    vec2 turn = {edges->turn[edge][0], edges->turn[edge][1]};
    return (facing){edges->to[edge], from.mirrored, vec_unit(facing_apply(from, turn))};
}

/* The configuration that has one of its joints at a given place. */
void facing_lay(const tiling_map *map, const linkage *linkage, facing facing, size_t joint, vec2 at,
                double *joints);

/* The two ends of an edge, with its shape unturned and the anchor or else joint 0 at the origin. */
void edge_lay(const tiling_map *map, const linkage *linkage, uint32_t shape, facing to,
              double ends[2][MOST_WIDTH]);

/* Draws up to `count` shapes that are free of themselves, and fills in all but the edges and the sweeps. */
bool shapes_draw(tiling_map *map, const linkage *linkage, size_t count, uint64_t seed, arena *arena);

/* Links of a shape keep this far apart, which outweighs the rounding that differs from one placing to
 * another. */
static inline double shape_gap(const linkage *linkage) {
    return 1e-3 * linkage->shortest + 4e-5 * linkage->length;
}

enum { MOST_LIKENESSES = 64 };

/* The shapes that, turned to fit, have their joints nearest a configuration's by the sum of squares: the best
 * first. Returns how many. */
size_t shapes_like(const tiling_map *map, const linkage *linkage, const double *joints, size_t most,
                   facing *found);

/* Makes the edges. */
bool shapes_join(tiling_map *map, const linkage *linkage, roadmap_counts *counts, arena *arena);

/* Makes the edges' sweeps. */
bool shapes_bound_sweeps(tiling_map *map, const linkage *linkage, arena *arena);
