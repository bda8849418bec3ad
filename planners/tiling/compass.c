#include "planners/tiling/compass.h"

#include "base/heap.h"

/* Of the grid, in chain lengths, unless that would make too many nodes. */
#define SPACING 0.08

/* The share of the estimate that goes by the beacons' own joints. */
#define LEAD 0.4

/* In spacings, for passing a node beside an obstacle. Ways then keep to the middle, where a chain has room.
 */
#define WALL_TOLL 4.0F

enum { MOST_NODES = 1 << 15, MOST_SIDE = 1024, CUT_X = 1, CUT_Y = 2 };

static vec2 node_place(const compass_grid *grid, uint32_t node) {
    uint32_t row = node / grid->columns;
    return vec_step(grid->origin, (vec2){node - row * grid->columns, row}, grid->spacing);
}

/* Marks the cuts along one row or column, of `count` nodes `stride` apart. */
static bool cut_line(compass_grid *grid, const space *space, uint32_t first, uint32_t stride,
                     uint32_t count) {
    vec2 along = stride == 1 ? (vec2){1, 0} : (vec2){0, 1}, start = node_place(grid, first);
    double pad = space->robot->clearance + 1e-6 * grid->spacing;
    terrain_search search;
    terrain_search_start(&search, &space->terrain, start, vec_step(start, along, grid->spacing * (count - 1)),
                         (vec2){pad, pad});
    size_t seen = 0;
    for (const region_edge *edge; (edge = terrain_search_next(&search));) {
        double reach = pad + edge->radius, enter = 0, leave = 1;
        vec2 a = vec_sub(edge->a, start), b = vec_sub(edge->b, start);
        if (!budget_ok_every(space->scratch->budget, 1024, seen++))
            return false;
        if (!interval_narrow(vec_cross(along, a) - reach, vec_cross(along, b) - reach, &enter, &leave) ||
            !interval_narrow(vec_cross(a, along) - reach, vec_cross(b, along) - reach, &enter, &leave))
            continue;
        double p = vec_dot(vec_lerp(a, b, enter), along), q = vec_dot(vec_lerp(a, b, leave), along);
        double last = clamped((greater(p, q) + reach) / grid->spacing, 0, count - 1);
        for (uint32_t i = (uint32_t)clamped((lesser(p, q) - reach) / grid->spacing, 0, count - 1); i <= last;
             i++)
            if (segments_within(vec_scale(along, i * grid->spacing),
                                vec_scale(along, (i + 1) * grid->spacing), a, b, reach))
                grid->cuts[first + i * stride] |= stride == 1 ? CUT_X : CUT_Y;
    }
    return budget_ok_every(space->scratch->budget, 32, first / (stride == 1 ? grid->columns : 1));
}

bool compass_grid_make(compass_grid *grid, const space *space, arena *arena) {
    const linkage *linkage = &space->robot->linkage;
    box2 box = {{space->extent.min.x, space->extent.min.y}, {space->extent.max.x, space->extent.max.y}};
    if (linkage->anchored)
        box = box_common(box, box_grown(box_of(linkage->anchor_at, linkage->anchor_at), linkage->length));
    vec2 size = {greater(box_size(box).x, 0), greater(box_size(box).y, 0)};
    double spacing =
        greater(lesser(linkage->length, vec_length(size) + linkage->shortest) * SPACING,
                greater(sqrt(size.x * size.y / MOST_NODES), greater(size.x, size.y) / MOST_SIDE));
    *grid = (compass_grid){vec_step(box.min, (vec2){1, 1}, -spacing / 2), spacing,
                           (uint32_t)(size.x / spacing) + 3, (uint32_t)(size.y / spacing) + 3};
    bool made = (grid->cuts = arena_zeroed(arena, uint8_t, (size_t)grid->columns * grid->rows));
    for (uint32_t row = 1; made && row + 1 < grid->rows; row++)
        made = cut_line(grid, space, row * grid->columns, 1, grid->columns);
    for (uint32_t column = 1; made && column + 1 < grid->columns; column++)
        made = cut_line(grid, space, column, grid->columns, grid->rows);
    return made;
}

typedef struct {
    const compass_grid *grid;
    beacon *beacon;
    heap open;
    arena *arena;
} flood;

static inline bool reach_node(flood *self, uint32_t node, float cost, uint32_t next) {
    if (cost >= self->beacon->costs[node])
        return true;
    self->beacon->costs[node] = cost;
    self->beacon->next[node] = next;
    return heap_push(self->arena, &self->open, cost, node);
}

/* A cut costs more than nearly any way round, so a door that falls between the nodes still has a way to it.
 */
static bool spread_from(flood *self, uint32_t node) {
    const uint8_t *cuts = self->grid->cuts;
    uint32_t columns = self->grid->columns;
    float cost = self->beacon->costs[node], toll = 2 * (float)(columns + self->grid->rows);
    bool reached = true;
    cost += (cuts[node] | (cuts[node - 1] & CUT_X) | (cuts[node - columns] & CUT_Y)) ? WALL_TOLL : 0;
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t left = node - side, below = node - side * columns;
        reached &= reach_node(self, node + 1 - 2 * side, cost + 1 + (cuts[left] & CUT_X ? toll : 0), node);
        reached &= reach_node(self, node + columns - 2 * side * columns,
                              cost + 1 + (cuts[below] & CUT_Y ? toll : 0), node);
    }
    for (uint32_t corner = 0; corner < 4; corner++) {
        uint32_t back = corner % 2 + corner / 2 * columns, square = node - back;
        if (!(cuts[square] | (cuts[square + 1] & CUT_Y) | (cuts[square + columns] & CUT_X)))
            reached &= reach_node(self, node + columns + 1 - 2 * back, cost + (float)M_SQRT2, node);
    }
    return reached;
}

/* The rim's costs are below 0 during the flood, which keeps it out. */
static bool light(beacon *beacon, const compass_grid *grid, arena *arena) {
    uint32_t count = grid->columns * grid->rows;
    flood self = {grid, beacon, .arena = arena};
    beacon->costs = arena_new(arena, float, count);
    beacon->next = arena_zeroed(arena, uint32_t, count);
    bool lit = beacon->costs && beacon->next;
    double seeds = greater(beacon->region.radius, 0.75 * grid->spacing);
    for (uint32_t row = 0, node = 0; lit && row < grid->rows; row++)
        for (uint32_t column = 0; lit && column < grid->columns; column++, node++) {
            vec2 gap =
                vec_sub(vec_step(grid->origin, (vec2){column, row}, grid->spacing), beacon->region.center);
            bool rim = row == 0 || column == 0 || row + 1 == grid->rows || column + 1 == grid->columns;
            beacon->costs[node] = rim ? -1 : INFINITY;
            lit = vec_dot(gap, gap) > seeds * seeds ||
                  reach_node(&self, node, (float)(vec_length(gap) / grid->spacing), NO_INDEX);
        }
    for (size_t step = 0; lit && self.open.count > 0; step++) {
        heap_entry top = heap_pop(&self.open);
        lit = budget_ok_every(arena->budget, 4096, step) &&
              (top.key > beacon->costs[top.item] || spread_from(&self, top.item));
    }
    for (uint32_t node = 0; lit && node < count; node++)
        beacon->costs[node] = beacon->costs[node] < 0 ? INFINITY : beacon->costs[node];
    return lit;
}

static size_t joints_apart(const linkage *linkage, size_t a, size_t b) {
    size_t apart = a > b ? a - b : b - a;
    return linkage->closed && 2 * apart > linkage->link_count ? linkage->link_count - apart : apart;
}

/* Of a whole configuration, the ends and the middle stand for the rest. */
static void place_beacons(compass *self, const linkage *linkage, const target *goal) {
    size_t count = goal->at ? 3 : goal->region_count;
    self->beacon_count = count < MOST_BEACONS ? count : MOST_BEACONS;
    for (size_t i = 0; i < self->beacon_count; i++) {
        size_t joint = i * linkage->link_count / (linkage->closed ? 3 : 2);
        self->beacons[i].region = goal->at ? (joint_region){joint, joint_at(goal->at, joint), 0}
                                           : goal->regions[i * count / self->beacon_count];
    }
}

bool compass_make(compass *self, const compass_grid *grid, const linkage *linkage, const target *goal,
                  arena *arena) {
    *self = (compass){grid, .joint_count = linkage_joint_count(linkage)};
    place_beacons(self, linkage, goal);
    for (size_t joint = 0; joint < self->joint_count; joint++) {
        size_t least = SIZE_MAX;
        for (size_t i = 0; i < self->beacon_count; i++) {
            size_t apart = joints_apart(linkage, joint, self->beacons[i].region.joint);
            self->beacon_of[joint] = apart < least ? (uint8_t)i : self->beacon_of[joint];
            least = apart < least ? apart : least;
        }
        self->weights[joint] =
            (1 - LEAD) / (double)self->joint_count + (least == 0 ? LEAD / (double)self->beacon_count : 0);
    }
    for (size_t i = 0; i < self->beacon_count; i++)
        if (!light(&self->beacons[i], grid, arena))
            return false;
    return true;
}

/* Aims past the best of the four nodes round the place. */
static double beacon_distance(const beacon *beacon, const compass_grid *grid, vec2 at, vec2 *way) {
    vec2 place = vec_scale(vec_sub(at, grid->origin), 1 / grid->spacing);
    uint32_t square = (uint32_t)clamped(place.y, 0, grid->rows - 2) * grid->columns +
                      (uint32_t)clamped(place.x, 0, grid->columns - 2);
    const float *costs = beacon->costs;
    uint32_t low = square + (costs[square + 1] < costs[square]), high = square + grid->columns;
    high += costs[high + 1] < costs[high];
    uint32_t best = costs[high] < costs[low] ? high : low;
    uint32_t next = costs[best] < INFINITY ? beacon->next[best] : NO_INDEX;
    *way = vec_sub(next == NO_INDEX ? beacon->region.center : node_place(grid, next), at);
    if (next == NO_INDEX)
        return vec_length(*way);
    return vec_length(*way) + grid->spacing * greater(costs[next], costs[best] - M_SQRT2 - WALL_TOLL);
}

double compass_estimate(const compass *self, const double *joints, vec2 *pulls) {
    double sum = 0;
    for (size_t i = 0; i < self->joint_count; i++) {
        vec2 way;
        sum += self->weights[i] *
               beacon_distance(&self->beacons[self->beacon_of[i]], self->grid, joint_at(joints, i), &way);
        if (pulls)
            pulls[i] = vec_scale(way, self->weights[i] / (vec_length(way) + self->grid->spacing / 4));
    }
    return sum;
}
