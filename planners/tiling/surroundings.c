#include "planners/tiling/surroundings.h"

static void add_edge(surroundings *self, vec2 a, vec2 b, double keep) {
    near_edges *block = &self->blocks[self->count / LANES];
    size_t lane = self->count++ % LANES;
    if (lane == 0)
        *block = (near_edges){lanes2_of(1e15F, 1e15F)};
    block->start.x[lane] = (float)a.x;
    block->start.y[lane] = (float)a.y;
    block->along.x[lane] = (float)(b.x - a.x);
    block->along.y[lane] = (float)(b.y - a.y);
    block->keep[lane] = (float)keep;
    self->padded |= keep > 0;
}

LANES_INLINE size_t block_count(const surroundings *self) {
    return (self->count + LANES - 1) / LANES;
}

/* An edge that is a point is given some direction. */
LANES_INLINE bool measure_edges_lanes(surroundings *self) {
    for (near_edges *edges = self->blocks; edges < self->blocks + block_count(self); edges++) {
        lanes2 along = edges->along;
        along.x = lanes_if_negative(lanes2_dot(along, along) - 1e-30F, lanes_of(1e-15F), along.x);
        edges->length = lanes_sqrt(lanes2_dot(along, along));
        edges->along = (lanes2){along.x / edges->length, along.y / edges->length};
    }
    return true;
}

LANES_KERNEL(bool, measure_edges, (surroundings * self), (self))

/* Edges are cut down to the part within reach, so single precision errs by less than the bulges allow for. */
void surroundings_gather(surroundings *self, const terrain *terrain, const robot *robot,
                         const tiling_map *map, facing from, const double *joints) {
    vec2 origin = joint_at(joints, 0);
    box2 box = BOX_EMPTY;
    self->linkage = &robot->linkage;
    self->sweeps = map->sweeps + from.shape * map->joint_count;
    self->unit = map->edges[from.shape].unit;
    for (int axis = 0; axis < 2; axis++) {
        vec2 own = vec_scale(facing_apply(from, (vec2){!axis, axis}), self->unit);
        self->axes[axis][0] = (float)own.x;
        self->axes[axis][1] = (float)own.y;
    }
    for (size_t i = 0; i < map->joint_count; i++) {
        vec2 at = vec_sub(joint_at(joints, i), origin);
        self->x[i] = (float)at.x;
        self->y[i] = (float)at.y;
        box = box_with(box, at);
    }
    self->box = box_grown(box, (double)self->unit * SWEEP_RANGE);
    box = box_grown(self->box, robot->clearance);
    self->count = 0;
    self->padded = false;
    terrain_search search;
    vec2 center = vec_add(origin, box_center(box));
    terrain_search_start(&search, terrain, center, center, vec_scale(box_size(box), 0.5));
    const region_edge *edge;
    while ((edge = terrain_search_next(&search)) && self->count < MOST_NEAR_EDGES) {
        vec2 a = vec_sub(edge->a, origin), b = vec_sub(edge->b, origin);
        double enter = 0, leave = 1;
        if (box_clip(box_grown(box, edge->radius), a, b, &enter, &leave))
            add_edge(self, vec_lerp(a, b, enter), vec_lerp(a, b, leave), robot->clearance + edge->radius);
    }
    self->complete = !edge;
    measure_edges(self);
}

/* A point in the frame of each edge: x along it from its start, and y across it. */
LANES_INLINE lanes2 seen_from(const near_edges *edges, float x, float y) {
    lanes2 offset = lanes2_sub(lanes2_of(x, y), edges->start);
    return (lanes2){lanes2_dot(edges->along, offset), lanes2_cross(edges->along, offset)};
}

/* Below 0 where the segment crosses the edge. */
LANES_INLINE lanes crossing(const near_edges *edges, lanes2 a, lanes2 b) {
    lanes start = lanes2_cross(a, b), end = start - edges->length * (b.y - a.y);
    return lanes_max(a.y * b.y, start * end);
}

/* Below 0 where the point is too near the edge. */
LANES_INLINE lanes crowding(const near_edges *edges, lanes2 p) {
    lanes beyond = lanes_max(lanes_max(-p.x, p.x - edges->length), lanes_of(0));
    return beyond * beyond + p.y * p.y - edges->keep * edges->keep;
}

typedef struct {
    float x[MOST_JOINTS], y[MOST_JOINTS];
} places;

LANES_INLINE bool ends_blocked(const surroundings *self, const places *ends) {
    size_t count = linkage_joint_count(self->linkage), first = self->linkage->closed ? count - 1 : 0;
    for (const near_edges *edges = self->blocks; edges < self->blocks + block_count(self); edges++) {
        lanes2 before = seen_from(edges, ends->x[first], ends->y[first]);
        lanes least = lanes_of(1);
        for (size_t i = 0; i < count; i++) {
            lanes2 at = seen_from(edges, ends->x[i], ends->y[i]);
            least = lanes_min(least, crossing(edges, before, at));
            least = self->padded ? lanes_min(least, crowding(edges, at)) : least;
            before = at;
        }
        if (lanes_below(least, lanes_of(0)))
            return true;
    }
    return false;
}

/* How far the hull of a link's two places is from the edge, along the edge's axes or across the link. */
LANES_INLINE lanes hull_gap(const near_edges *edges, const lanes2 a[2], const lanes2 b[2]) {
    lanes low_x = lanes_min(lanes_min(a[0].x, a[1].x), lanes_min(b[0].x, b[1].x));
    lanes low_y = lanes_min(lanes_min(a[0].y, a[1].y), lanes_min(b[0].y, b[1].y));
    lanes high_x = lanes_max(lanes_max(a[0].x, a[1].x), lanes_max(b[0].x, b[1].x));
    lanes high_y = lanes_max(lanes_max(a[0].y, a[1].y), lanes_max(b[0].y, b[1].y));
    lanes2 link = {b[0].x + b[1].x - a[0].x - a[1].x, b[0].y + b[1].y - a[0].y - a[1].y};
    lanes sides[] = {lanes2_cross(link, a[0]), lanes2_cross(link, a[1]), lanes2_cross(link, b[0]),
                     lanes2_cross(link, b[1])};
    lanes low = lanes_min(lanes_min(sides[0], sides[1]), lanes_min(sides[2], sides[3]));
    lanes high = lanes_max(lanes_max(sides[0], sides[1]), lanes_max(sides[2], sides[3]));
    lanes end = -link.y * edges->length, none = lanes_of(0);
    lanes across = lanes_max(low - lanes_max(end, none), lanes_min(end, none) - high) /
                   (lanes_sqrt(lanes2_dot(link, link)) + 1e-20F);
    return lanes_max(lanes_max(lanes_max(low_y, -high_y), lanes_max(low_x - edges->length, -high_x)), across);
}

/* False if the stored bound is no use: a bulge is too large, or may leave the box. */
LANES_INLINE bool find_bulges(const surroundings *self, move move, const places *ends, float *bulges) {
    bool bounded = self->complete;
    for (size_t i = 0; i < linkage_joint_count(self->linkage); i++) {
        int32_t bulge =
            sweep_bulge(self->sweeps[i].of[move.edge]) + sweep_bulge(self->sweeps[move.pivot].of[move.edge]);
        bulges[i] = (float)bulge * self->unit;
        bounded &=
            bulge < MOST_BULGE && box_holds(box_grown(self->box, -bulges[i]), (vec2){ends->x[i], ends->y[i]});
    }
    return bounded;
}

/* A joint whose chord crosses an edge hardly ever gets round it, so that counts as a hit. */
LANES_INLINE guess judge_sweep(const surroundings *self, move move, const places *ends) {
    size_t count = linkage_joint_count(self->linkage), first = self->linkage->closed ? count - 1 : 0;
    float bulges[MOST_JOINTS];
    bool clear = find_bulges(self, move, ends, bulges);
    for (const near_edges *edges = self->blocks; edges < self->blocks + block_count(self); edges++) {
        lanes2 a[] = {seen_from(edges, self->x[first], self->y[first]),
                      seen_from(edges, ends->x[first], ends->y[first])};
        lanes crossed = crossing(edges, a[0], a[1]);
        for (size_t i = !self->linkage->closed; i < count; i++) {
            lanes2 b[] = {seen_from(edges, self->x[i], self->y[i]), seen_from(edges, ends->x[i], ends->y[i])};
            float bulge = (float)greater(bulges[i], bulges[ring_previous(i, count)]);
            crossed = lanes_min(crossed, crossing(edges, b[0], b[1]));
            clear = clear && !lanes_below(hull_gap(edges, a, b), edges->keep * 1.0001F + bulge);
            a[0] = b[0];
            a[1] = b[1];
        }
        if (lanes_below(crossed, lanes_of(0)))
            return GUESS_HIT;
    }
    return clear ? GUESS_CLEAR : GUESS_UNSURE;
}

LANES_INLINE guess judge_lanes(const surroundings *self, move move) {
    int32_t held = self->sweeps[move.pivot].of[move.edge];
    places ends = {{0}};
    for (size_t i = 0; i < linkage_joint_count(self->linkage); i++) {
        int32_t own = self->sweeps[i].of[move.edge];
        float x = (float)(sweep_x(own) - sweep_x(held)), y = (float)(sweep_y(own) - sweep_y(held));
        ends.x[i] = self->x[i] + x * self->axes[0][0] + y * self->axes[1][0];
        ends.y[i] = self->y[i] + x * self->axes[0][1] + y * self->axes[1][1];
    }
    return ends_blocked(self, &ends) ? GUESS_HIT : judge_sweep(self, move, &ends);
}

LANES_KERNEL(guess, judge, (const surroundings *self, move move), (self, move))

guess surroundings_judge(const surroundings *self, move move) {
    return judge(self, move);
}
