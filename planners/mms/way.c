/* A* over the layers' triangles and the bridges between them. A triangle is entered at the point of its side
 * that is nearest to where the way was, which is good enough to choose a row of them; the way is then pulled
 * taut within each layer. */
#include "planners/mms/way.h"

#include "base/heap.h"
#include "geometry/funnel.h"

/* Layers are much alike, and a search that is not a little greedy goes through them all. */
#define GREED 1.2

typedef struct {
    vec2 at;
    double cost;
    uint32_t node, layer;
    uint32_t previous; /* an arrival */
    uint32_t side;     /* of the previous triangle that was crossed, or NO_INDEX */
    uint32_t ramp;     /* else twice the bridge that was taken, plus the end that it was entered by */
} arrival;

typedef struct {
    const atlas *atlas;
    station goal;
    bool any_heading; /* at the goal */
    weights weights;
    uint32_t *first_ramp, *next_ramp; /* lists, for each node; 1 more than the ramp, and 0 at the end */
    bool *settled;
    ARRAY(arrival) arrivals;
    heap open;
    arena *arena;
} search;

static const station *ramp_end(const atlas *atlas, uint32_t ramp) {
    return &atlas->bridges.items[ramp / 2].ends[ramp % 2];
}

static bool list_ramps(search *self) {
    const atlas *atlas = self->atlas;
    self->first_ramp = arena_zeroed(self->arena, uint32_t, atlas->node_count);
    self->next_ramp = arena_new(self->arena, uint32_t, 2 * atlas->bridges.count);
    self->settled = arena_zeroed(self->arena, bool, atlas->node_count);
    if (!self->first_ramp || !self->next_ramp || !self->settled)
        return false;
    for (uint32_t ramp = 0; ramp < 2 * atlas->bridges.count; ramp++) {
        uint32_t *first = &self->first_ramp[ramp_end(atlas, ramp)->node];
        self->next_ramp[ramp] = *first;
        *first = ramp + 1;
    }
    return true;
}

static double cost_to_go(const search *self, const arrival *from) {
    double turn = from->layer == NO_INDEX || self->any_heading
                      ? 0
                      : turn_between(self->atlas->layers.items[from->layer].heading, self->goal.pose.heading);
    return self->weights.length * vec_distance(from->at, self->goal.pose.at) + self->weights.rotation * turn;
}

static bool arrive(search *self, arrival next) {
    return self->settled[next.node] ||
           (heap_push(self->arena, &self->open, next.cost + GREED * cost_to_go(self, &next),
                      (uint32_t)self->arrivals.count) &&
            array_push(self->arena, &self->arrivals, next));
}

/* Counted from the end that the bridge is entered by. */
static pose ramp_pose(const atlas *atlas, uint32_t ramp, uint32_t step) {
    const bridge *own = &atlas->bridges.items[ramp / 2];
    return bridge_pose(atlas, own, ramp % 2 ? own->bend_count + 1 - step : step);
}

static bool take_bridges(search *self, uint32_t index) {
    const atlas *atlas = self->atlas;
    arrival from = self->arrivals.items[index];
    for (uint32_t listed = self->first_ramp[from.node]; listed > 0; listed = self->next_ramp[listed - 1]) {
        uint32_t ramp = listed - 1;
        const station *end = ramp_end(atlas, ramp ^ 1);
        double cost =
            from.cost + self->weights.length * vec_distance(from.at, ramp_end(atlas, ramp)->pose.at);
        cost += bridge_cost(atlas, &atlas->bridges.items[ramp / 2], self->weights);
        if (!arrive(self, (arrival){end->pose.at, cost, end->node, end->layer, index, NO_INDEX, ramp}))
            return false;
    }
    return true;
}

static bool cross_sides(search *self, uint32_t index) {
    arrival from = self->arrivals.items[index];
    if (from.layer == NO_INDEX)
        return true;
    const layer *in = &self->atlas->layers.items[from.layer];
    const triangulation *triangles = &in->mesh.triangles;
    for (uint32_t side = 4 * (from.node - in->first_node); side % 4 < 3; side++) {
        if (side_is_wall(triangles, side))
            continue;
        vec2 a = atlas_metres(self->atlas, side_start(triangles, side));
        vec2 b = atlas_metres(self->atlas, side_end(triangles, side));
        vec2 at = vec_lerp(a, b, segment_share(a, b, from.at));
        if (!arrive(self, (arrival){at, from.cost + self->weights.length * vec_distance(from.at, at),
                                    in->first_node + side_triangle(side_twin(triangles, side)), from.layer,
                                    index, side}))
            return false;
    }
    return true;
}

/* The arrivals from the goal back to the start. */
static bool find_row(search *self, station from, index_array *row) {
    if (!list_ramps(self) || !arrive(self, (arrival){from.pose.at, 0, from.node, from.layer, NO_INDEX}))
        return false;
    for (size_t step = 0; self->open.count > 0; step++) {
        uint32_t index = heap_pop(&self->open).item, node = self->arrivals.items[index].node;
        if (self->settled[node])
            continue;
        self->settled[node] = true;
        if (node == self->goal.node) {
            for (; index != NO_INDEX; index = self->arrivals.items[index].previous)
                if (!array_push(self->arena, row, index))
                    return false;
            return true;
        }
        if (!budget_ok_every(self->arena->budget, 1024, step) || !cross_sides(self, index) ||
            !take_bridges(self, index))
            return false;
    }
    return true;
}

typedef struct {
    const atlas *atlas;
    atlas_way *way;
    segment_array gates; /* crossed since the last pose */
    arena *memory, *scratch;
} writer;

/* Within the layer that the way is in, through the gates. */
static bool slide_to(writer *self, pose end) {
    path *poses = &self->way->poses;
    point_array bends = {0};
    if (!funnel_on_grid(atlas_point(self->atlas, poses->items[poses->count - 1].at), self->gates.items,
                        self->gates.count, atlas_point(self->atlas, end.at), &bends, self->scratch))
        return false;
    self->gates.count = 0;
    for (size_t i = 0; i < bends.count; i++)
        if (!path_extend(poses, (pose){atlas_metres(self->atlas, bends.items[i]), end.heading}, self->memory))
            return false;
    return path_extend(poses, end, self->memory);
}

static bool write_arrival(writer *self, const arrival *next) {
    const atlas *atlas = self->atlas;
    if (next->side != NO_INDEX) {
        const triangulation *triangles = &atlas->layers.items[next->layer].mesh.triangles;
        return array_push(self->scratch, &self->gates,
                          (segment){side_start(triangles, next->side), side_end(triangles, next->side)});
    }
    if (!slide_to(self, ramp_pose(atlas, next->ramp, 0)))
        return false;
    for (uint32_t step = 0; step <= atlas->bridges.items[next->ramp / 2].bend_count; step++)
        if (!path_extend(&self->way->poses, ramp_pose(atlas, next->ramp, step + 1), self->memory))
            return false;
    return array_push(self->memory, &self->way->bridges, next->ramp / 2);
}

bool survey_find_way(const survey *survey, station from, station to, bool any_heading, weights weights,
                     atlas_way *way) {
    arena *memory = survey->effort->memory, *scratch = &survey->effort->scratch;
    arena_mark mark = arena_here(scratch);
    search search = {&survey->atlas, to, any_heading, weights, .arena = scratch};
    writer writer = {&survey->atlas, way, .memory = memory, .scratch = scratch};
    index_array row = {0};
    *way = (atlas_way){0};
    bool done = find_row(&search, from, &row) && array_push(memory, &way->poses, from.pose);
    for (size_t i = row.count; done && i-- > 1;)
        done = write_arrival(&writer, &search.arrivals.items[row.items[i - 1]]);
    done = done && (to.layer == NO_INDEX || slide_to(&writer, to.pose));
    arena_rewind(scratch, mark);
    return done;
}
