/* Joining each shape to those most like it. */
#include "base/parallel.h"
#include "planners/linkage/swing_check.h"
#include "planners/tiling/map.h"

#include <string.h>

enum { CANDIDATES = 48 };

typedef struct {
    tiling_map *map;
    const linkage *linkage;
    shape_edges *offers; /* each shape's free edges, the shortest first */
    atomic_size_t checks, done;
} joiner;

/* Adds the edge if it is free wherever it is placed. Rounding differs from place to place, so it must be
 * clear of every threshold: of its number of steps, and of what a loop may take to shut. */
static bool offer(const joiner *self, uint32_t shape, facing to, size_t slot, budget *budget) {
    double ends[2][MOST_WIDTH];
    swing motion;
    edge_lay(self->map, self->linkage, shape, to, ends);
    swing_make(&motion, self->linkage, ends[0], ends[1]);
    motion.step_turn *= 0.998F;
    motion.shuttings /= 2;
    if (fabsf(motion.fineness - roundf(motion.fineness)) < 0.01F ||
        !swing_is_clear(&motion, &(swing_demands){.self_gap = shape_gap(self->linkage), .budget = budget}))
        return false;
    self->offers[shape].to[slot] = to.shape;
    self->offers[shape].turn[slot][0] = (float)to.heading.x;
    self->offers[shape].turn[slot][1] = (float)to.heading.y;
    return true;
}

static bool make_offers(void *context, size_t index, arena *kept, arena *scratch) {
    (void)kept;
    joiner *self = context;
    uint32_t shape = (uint32_t)index;
    double joints[MOST_WIDTH];
    facing like[CANDIDATES];
    facing_lay(self->map, self->linkage, (facing){shape, false, {1, 0}}, 0, (vec2){0, 0}, joints);
    size_t count = shapes_like(self->map, self->linkage, joints, CANDIDATES, like), offered = 0, tried = 0;
    memset(self->offers[shape].to, 0xff, sizeof self->offers[shape].to);
    for (; tried < count && offered < DEGREE - TURN_EDGES; tried++)
        offered += like[tried].shape != shape && offer(self, shape, like[tried], offered, scratch->budget);
    self->checks += tried;
    budget_report(scratch->budget, 0, 0.7F, ++self->done, self->map->count);
    return true;
}

/* Where an edge to that shape would go: DEGREE if there is no room, or there is one already. */
static size_t slot_for(const shape_edges *edges, uint32_t to) {
    size_t slot = 0;
    while (slot < DEGREE && edges->to[slot] != NO_INDEX)
        slot = edges->to[slot] == to ? DEGREE : slot + 1;
    return slot;
}

static void add_edge(shape_edges *edges, size_t slot, uint32_t to, float cosine, float sine) {
    edges->to[slot] = to;
    edges->turn[slot][0] = cosine;
    edges->turn[slot][1] = sine;
}

/* Every shape gets its best offer before any gets its second, so the rare ones are not shut out. */
static bool accept_offers(const joiner *self, uint64_t *count, budget *budget) {
    const double turns[TURN_EDGES] = {0.1, -0.1, 0.4, -0.4};
    shape_edges *edges = self->map->edges;
    for (uint32_t shape = 0; shape < self->map->count; shape++) {
        memset(edges[shape].to, 0xff, sizeof edges[shape].to);
        for (size_t i = 0; i < TURN_EDGES; i++)
            add_edge(&edges[shape], i, shape, (float)cos(turns[i]), (float)sin(turns[i]));
    }
    for (size_t rank = 0; rank < DEGREE && budget_ok(budget); rank++)
        for (uint32_t shape = 0; shape < self->map->count; shape++) {
            uint32_t to = self->offers[shape].to[rank];
            const float *turn = self->offers[shape].turn[rank];
            size_t out = slot_for(&edges[shape], to),
                   back = to == NO_INDEX ? DEGREE : slot_for(&edges[to], shape);
            if (out == DEGREE || back == DEGREE)
                continue;
            add_edge(&edges[shape], out, to, turn[0], turn[1]);
            add_edge(&edges[to], back, shape, turn[0], -turn[1]);
            ++*count;
        }
    return !budget_stopped(budget);
}

bool shapes_join(tiling_map *map, const linkage *linkage, roadmap_counts *counts, arena *arena) {
    map->edges = arena_zeroed(arena, shape_edges, map->count);
    joiner self = {map, linkage, arena_zeroed(arena, shape_edges, map->count)};
    crew crew = {0};
    bool joined = map->edges && self.offers &&
                  parallel_for(&crew, arena->budget, map->count, make_offers, &self) &&
                  accept_offers(&self, &counts->edges, arena->budget);
    crew_free(&crew);
    counts->vertices = map->count;
    counts->motion_checks = self.checks;
    return joined;
}
