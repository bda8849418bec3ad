/* Bounding what each edge of the base roadmaps sweeps. */
#include "base/parallel.h"
#include "planners/linkage/swing.h"
#include "planners/tiling/map.h"

#include <string.h>

typedef struct {
    tiling_map *map;
    const linkage *linkage;
    atomic_size_t done;
} bounder;

typedef struct {
    vec2 shift[MOST_JOINTS];
    float bulge[MOST_JOINTS];
} edge_sweep;

/* Joints move straight between waypoints, so they stray most at one. */
LANES_INLINE bool measure_sweep_lanes(const swing *motion, edge_sweep *sweep) {
    const linkage *linkage = motion->linkage;
    size_t count = linkage_joint_count(linkage);
    vec2 centers[] = {linkage_center(linkage, motion->from), linkage_center(linkage, motion->to)};
    swing_frame frame;
    memset(sweep->bulge, 0, sizeof sweep->bulge);
    for (size_t first = 0; first < motion->steps; first += FRAME_STEPS) {
        swing_frame_at(motion, first, &frame);
        lanes share = lanes_min((LANE_NUMBERS + (float)first) / (float)motion->steps, lanes_of(1));
        lanes2 center = lanes2_of(0, 0);
        for (size_t i = 0; !linkage->anchored && i < count; i++)
            center = (lanes2){center.x + frame.joints[i].x / (float)count,
                              center.y + frame.joints[i].y / (float)count};
        for (size_t i = 0; i < count; i++) {
            vec2 start = vec_sub(joint_at(motion->from, i), centers[0]);
            vec2 shift = vec_sub(vec_sub(joint_at(motion->to, i), centers[1]), start);
            lanes2 stray = lanes2_sub(
                lanes2_sub(frame.joints[i], center),
                (lanes2){(float)start.x + share * (float)shift.x, (float)start.y + share * (float)shift.y});
            sweep->bulge[i] =
                (float)greater(sweep->bulge[i], sqrtf(lanes_greatest(lanes2_dot(stray, stray))));
            sweep->shift[i] = vec_scale(shift, motion->reversed ? -1 : 1);
        }
    }
    return true;
}

LANES_KERNEL(bool, measure_sweep, (const swing *motion, edge_sweep *sweep), (motion, sweep))

/* The bulge also covers the rounding of the shift, and of the swing wherever it is placed. */
static void bound_sweeps(const bounder *self, uint32_t shape, edge_sweep *sweeps) {
    const tiling_map *map = self->map;
    size_t degree = shape_degree(&map->edges[shape]);
    double farthest = 0, ends[2][MOST_WIDTH];
    for (size_t edge = 0; edge < degree; edge++) {
        swing motion;
        edge_lay(map, self->linkage, shape, facing_after(map, (facing){shape, false, {1, 0}}, edge), ends);
        swing_make(&motion, self->linkage, ends[0], ends[1]);
        measure_sweep(&motion, &sweeps[edge]);
        for (size_t i = 0; i < map->joint_count; i++)
            farthest = greater(farthest, vec_length(sweeps[edge].shift[i]));
    }
    double unit = map->edges[shape].unit = (float)(farthest / (SWEEP_RANGE - 2));
    for (size_t i = 0; i < map->joint_count; i++) {
        int32_t *packed = map->sweeps[shape * map->joint_count + i].of;
        for (size_t edge = degree; edge < DEGREE; edge++)
            packed[edge] = sweep_pack(0, 0, 0);
        for (size_t edge = 0; edge < degree; edge++) {
            vec2 shift = vec_scale(sweeps[edge].shift[i], 1 / unit);
            double bulge = (sweeps[edge].bulge[i] + shape_gap(self->linkage)) / unit + 2;
            packed[edge] = sweep_pack((int32_t)lround(shift.x), (int32_t)lround(shift.y),
                                      (int32_t)lesser(bulge, MOST_BULGE));
        }
    }
}

static bool bound_shape(void *context, size_t shape, arena *kept, arena *scratch) {
    (void)kept;
    bounder *self = context;
    edge_sweep *sweeps = arena_new(scratch, edge_sweep, DEGREE);
    if (sweeps)
        bound_sweeps(self, (uint32_t)shape, sweeps);
    budget_report(scratch->budget, 0.7F, 1, ++self->done, self->map->count);
    return sweeps != NULL;
}

bool shapes_bound_sweeps(tiling_map *map, const linkage *linkage, arena *arena) {
    map->sweeps = arena_new(arena, joint_sweeps, map->count * map->joint_count);
    crew crew = {0};
    bool bounded =
        map->sweeps && parallel_for(&crew, arena->budget, map->count, bound_shape, &(bounder){map, linkage});
    crew_free(&crew);
    return bounded;
}
