#include "planners/mms/shaft.h"

#include "geometry/grid_obstacles.h"

/* A way through one trapezoid is halved at most this often. */
enum { MOST_HALVINGS = 12 };

pose shaft_pose(const shaft *self, slab_spot spot) {
    return (pose){vec_lerp(self->rail[0], self->rail[1], spot.share),
                  angle_wrap(self->from.pose.heading + tick_radians(spot.tick))};
}

/* The body at the station's heading, in grid units. Its outline has fewer sides than its parts. */
static bool make_rings(const shaft *self, chain_array *rings, arena *scratch) {
    const survey *survey = self->survey;
    const body *body = &survey->robot->body;
    const chain *own = body->pad > 0 ? survey->cover.items : &body->outline;
    vec2 facing = vec_scale(vec_heading(self->from.pose.heading), survey->atlas.frame.scale);
    for (size_t i = 0; i < (body->pad > 0 ? survey->cover.count : 1); i++) {
        chain ring = {arena_new(scratch, vec2, own[i].count), own[i].count};
        if (!ring.points || !array_push(scratch, rings, ring))
            return false;
        for (size_t j = 0; j < ring.count; j++)
            ring.points[j] = vec_turn(own[i].points[j], facing);
    }
    return true;
}

/* Keeps the rail on the grid, and returns the station's share of it. */
static double lay_rail(shaft *self, shaft_bounds bounds) {
    const survey *survey = self->survey;
    vec2 at = self->from.pose.at, a = vec_add(at, bounds.behind), b = vec_add(at, bounds.ahead);
    double enter = 0, leave = 1;
    box_clip(survey->whole, a, b, &enter, &leave);
    self->rail[0] = vec_lerp(a, b, enter);
    self->rail[1] = vec_lerp(a, b, leave);
    self->slab.rail =
        (segment){atlas_point(&survey->atlas, self->rail[0]), atlas_point(&survey->atlas, self->rail[1])};
    return segment_share(self->rail[0], self->rail[1], at);
}

/* The middle of each trapezoid that spans the layer's heading. */
static bool land_on(shaft *self, uint32_t index, int32_t tick, arena *scratch) {
    for (uint32_t i = 0; i < self->cell.count; i++) {
        const trapezoid *piece = &self->cell.items[i];
        if (tick < piece->first || tick > piece->last)
            continue;
        landing found = {.spot = trapezoid_spot(&self->slab, piece, tick, 0.5), .trapezoid = i};
        vec2 at = vec_lerp(self->rail[0], self->rail[1], found.spot.share);
        if (atlas_locate(&self->survey->atlas, index, at, &found.station) &&
            !array_push(scratch, &self->landings, found))
            return false;
    }
    return true;
}

/* In order of heading. */
static bool find_landings(shaft *self, arena *scratch) {
    const atlas *atlas = &self->survey->atlas;
    int32_t first = 0, last = 0;
    for (const trapezoid *piece = self->cell.items; piece < self->cell.items + self->cell.count; piece++) {
        first = piece->first < first ? piece->first : first;
        last = piece->last > last ? piece->last : last;
    }
    double own = self->from.pose.heading, low = tick_radians(first) - 1e-9, high = tick_radians(last) + 1e-9;
    box2 rail = box_of(self->rail[0], self->rail[1]);
    size_t count = atlas->by_heading.count, rank = atlas_rank(atlas, angle_wrap(own + low));
    for (size_t i = 0; i < count; i++) {
        uint32_t index = atlas->by_heading.items[(rank + i) % count];
        const layer *met = &atlas->layers.items[index];
        double turn = angle_wrap(met->heading - own);
        if (turn > high || turn < low - 1e-9)
            break;
        if (boxes_meet(met->window, rail) && !land_on(self, index, tick_near(turn), scratch))
            return false;
    }
    return true;
}

bool shaft_open(shaft *self, survey *survey, station from, shaft_bounds bounds) {
    arena *scratch = &survey->effort->scratch;
    *self = (shaft){survey, from, .slab = {.first = tick_near(bounds.low), .last = tick_near(bounds.high)},
                    .mark = arena_here(scratch)};
    slab_spot seed = {lay_rail(self, bounds), 0};
    survey->effort->manifolds++;
    survey->effort->slabs += !point_equal(self->slab.rail.a, self->slab.rail.b);
    chain_array rings = {0};
    grid_obstacles near;
    return budget_ok(scratch->budget) && make_rings(self, &rings, scratch) &&
           grid_obstacles_make(&near, &survey->terrain, survey->atlas.frame,
                               box_of(point_vec(self->slab.rail.a), point_vec(self->slab.rail.b)),
                               survey->reach, MMS_ARC_TOLERANCE, scratch) &&
           slab_gather(&self->slab, &rings, &near.edges, scratch) &&
           slab_flood(&self->slab, seed, &self->cell, scratch) &&
           (self->cell.count == 0 || find_landings(self, scratch));
}

/* A way that is being made from a landing back to the shaft's station. */
typedef struct {
    const shaft *shaft;
    path poses;
    slab_spot at;
} tracer;

static bool step_to(tracer *self, slab_spot spot, pose next) {
    survey *survey = self->shaft->survey;
    if (!survey_step_is_free(survey, self->poses.items[self->poses.count - 1], next))
        return false;
    self->at = spot;
    return array_push(&survey->effort->scratch, &self->poses, next);
}

/* Straight if that is free, else by way of the trapezoid's middle. */
static bool cross(tracer *self, const trapezoid *piece, slab_spot to, pose end, int halvings) {
    if (step_to(self, to, end))
        return true;
    int32_t tick = (int32_t)(((int64_t)self->at.tick + to.tick) / 2);
    if (halvings == MOST_HALVINGS || tick < piece->first || tick > piece->last)
        return false;
    slab_spot middle = trapezoid_spot(&self->shaft->slab, piece, tick, 0.5);
    return cross(self, piece, middle, shaft_pose(self->shaft, middle), halvings + 1) &&
           cross(self, piece, to, end, halvings + 1);
}

static bool trace_back(tracer *self, uint32_t index) {
    const shaft *shaft = self->shaft;
    for (const trapezoid *piece = &shaft->cell.items[index];; piece = &shaft->cell.items[piece->parent]) {
        if (piece->parent == NO_INDEX)
            return cross(self, piece, piece->inside, shaft->from.pose, 0);
        if (step_to(self, piece->inside, shaft->from.pose))
            return true;
        if (!cross(self, piece, piece->inside, shaft_pose(shaft, piece->inside), 0))
            return false;
    }
}

bool shaft_bridge(shaft *self, const landing *to) {
    effort *effort = self->survey->effort;
    tracer way = {self, .at = to->spot};
    if (!array_push(&effort->scratch, &way.poses, to->station.pose) || !trace_back(&way, to->trapezoid))
        return !budget_stopped(effort->memory->budget);
    return atlas_add_bridge(&self->survey->atlas, to->station, way.poses.items + 1, way.poses.count - 2,
                            self->from, effort->memory);
}

/* Outwards from the station's heading, so that each component is joined where it is nearest. */
bool shaft_join(shaft *self) {
    const landing *landings = self->landings.items;
    size_t count = self->landings.count, above = 0;
    while (above < count && landings[above].spot.tick < 0)
        above++;
    for (size_t below = above; below > 0 || above < count;) {
        bool up =
            below == 0 || (above < count && landings[above].spot.tick <= -landings[below - 1].spot.tick);
        const landing *next = up ? &landings[above++] : &landings[--below];
        if (!atlas_joins(&self->survey->atlas, self->from.cell, next->station.cell) &&
            !shaft_bridge(self, next))
            return false;
    }
    return true;
}

bool survey_sink_shaft(survey *survey, station from, shaft_bounds bounds) {
    shaft shaft;
    bool done = shaft_open(&shaft, survey, from, bounds) && shaft_join(&shaft);
    shaft_close(&shaft);
    return done;
}
