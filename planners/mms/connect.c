/* The connecting phase. A slab is dear, so it is made only where two layers that are neighbours in heading
 * have cells near each other that are not yet joined, and only over the headings between the two. */
#include "planners/mms/shaft.h"

#include "base/heap.h"

/* Slabs from one cell to one component. */
enum { MOST_TRIES = 2 };

/* How far a cell's places move, at most, in robot's reaches for each radian of turn. */
#define DRIFT 1.5

typedef struct {
    station from;
    vec2 to;
    uint32_t to_cell;
    double turn;
} proposal;

typedef struct {
    survey *survey;
    ARRAY(proposal) proposals;
    heap shortest;
    arena *arena;
} connector;

/* From a station to the nearest place of another layer. The filter: not if they are joined already. */
static bool propose(connector *self, station from, uint32_t other) {
    const atlas *atlas = &self->survey->atlas;
    const layer *beside = &atlas->layers.items[other];
    double turn = angle_wrap(beside->heading - from.pose.heading);
    double reach = DRIFT * self->survey->reach * fabs(turn) * atlas->frame.scale;
    site nearest;
    if (beside->cell_count == 0 || !box_holds(beside->window, from.pose.at) ||
        !mesh_nearest_site(&beside->mesh, frame_to_grid(&atlas->frame, from.pose.at), reach, &nearest))
        return true;
    proposal made = {from, atlas_metres(atlas, nearest.at),
                     beside->first_cell + mesh_component(&beside->mesh, nearest.triangle), turn};
    return atlas_joins(atlas, from.cell, made.to_cell) ||
           (heap_push(self->arena, &self->shortest, vec_distance(from.pose.at, made.to),
                      (uint32_t)self->proposals.count) &&
            array_push(self->arena, &self->proposals, made));
}

/* The next layer in heading, one way or the other, that covers a place. NO_INDEX if none is within a
 * quarter turn. */
static uint32_t neighbour_at(const atlas *atlas, uint32_t index, size_t rank, vec2 at, bool above) {
    size_t count = atlas->by_heading.count;
    for (size_t i = 1; i < count; i++) {
        uint32_t other = atlas->by_heading.items[(rank + (above ? i : count - i)) % count];
        if (turn_between(atlas->layers.items[index].heading, atlas->layers.items[other].heading) >
            M_PI_2 + 1e-9)
            break;
        if (box_holds(atlas->layers.items[other].window, at))
            return other;
    }
    return NO_INDEX;
}

static bool propose_both_ways(connector *self, station from, size_t rank) {
    for (int above = 0; above < 2; above++) {
        uint32_t other = neighbour_at(&self->survey->atlas, from.layer, rank, from.pose.at, above);
        if (other != NO_INDEX && !propose(self, from, other))
            return false;
    }
    return true;
}

static size_t rank_of(const atlas *atlas, uint32_t index) {
    size_t rank = atlas_rank(atlas, atlas->layers.items[index].heading);
    while (atlas->by_heading.items[rank] != index)
        rank++;
    return rank;
}

static bool propose_from(connector *self, uint32_t index) {
    const atlas *atlas = &self->survey->atlas;
    const layer *own = &atlas->layers.items[index];
    size_t rank = rank_of(atlas, index);
    for (uint32_t i = 0; i < own->cell_count; i++) {
        station from;
        if (atlas_locate(atlas, index, own->hearts[i].at, &from) && !propose_both_ways(self, from, rank))
            return false;
    }
    for (uint32_t i = 0; i < own->tip_count; i++)
        if (!budget_ok_every(self->arena->budget, 256, i) ||
            !propose_both_ways(self, atlas_station(atlas, index, own->tips[i].at, own->tips[i].triangle),
                               rank))
            return false;
    return true;
}

/* From the tips of the layers on either side, whose cells may have none of this one's near. */
static bool propose_towards(connector *self, uint32_t index) {
    const atlas *atlas = &self->survey->atlas;
    vec2 center = box_center(atlas->layers.items[index].window);
    for (int above = 0; above < 2; above++) {
        uint32_t other = neighbour_at(atlas, index, rank_of(atlas, index), center, above);
        for (uint32_t i = 0; other != NO_INDEX && i < atlas->layers.items[other].tip_count; i++) {
            const tip *tip = &atlas->layers.items[other].tips[i];
            if (!propose(self, atlas_station(atlas, other, tip->at, tip->triangle), index))
                return false;
        }
    }
    return true;
}

/* The rail overshoots, since the nearest place is on the other cell's very edge. */
static shaft_bounds bounds_of(const survey *survey, const proposal *plan) {
    vec2 way = vec_sub(plan->to, plan->from.pose.at);
    double length = vec_length(way), spare = length / 2 + survey->reach * fabs(plan->turn) / 8;
    double low = lesser(plan->turn, 0), high = greater(plan->turn, 0), margin = 1e-8;
    if (length * survey->atlas.frame.scale < 2)
        return (shaft_bounds){.low = low - margin, .high = high + margin};
    return (shaft_bounds){vec_scale(way, -spare / length), vec_scale(way, 1 + spare / length), low - margin,
                          high + margin};
}

/* A cell's failures are remembered for the last component that it tried. */
typedef struct {
    uint32_t component, count;
} failures;

static bool try_proposals(connector *self) {
    survey *survey = self->survey;
    const atlas *atlas = &survey->atlas;
    failures *failed =
        arena_zeroed(self->arena, failures, self->proposals.count ? atlas->components.count : 0);
    while (failed && self->shortest.count > 0) {
        const proposal *next = &self->proposals.items[heap_pop(&self->shortest).item];
        uint32_t target = atlas_component(atlas, next->to_cell);
        failures *own = &failed[next->from.cell];
        if (own->component != target)
            *own = (failures){target, 0};
        if (!atlas_joins(atlas, next->from.cell, target) && own->count++ < MOST_TRIES &&
            !survey_sink_shaft(survey, next->from, bounds_of(survey, next)))
            return false;
    }
    return failed != NULL;
}

bool survey_connect(survey *survey, uint32_t index) {
    connector self = {survey, .arena = &survey->effort->scratch};
    arena_mark mark = arena_here(self.arena);
    bool done = propose_from(&self, index) && propose_towards(&self, index) && try_proposals(&self);
    arena_rewind(self.arena, mark);
    return done;
}

bool survey_connect_explored(survey *survey) {
    connector self = {survey, .arena = &survey->effort->scratch};
    arena_mark mark = arena_here(self.arena);
    bool done = true;
    for (uint32_t i = 0; done && i < survey->atlas.explored; i++)
        done = propose_from(&self, i);
    done = done && try_proposals(&self);
    arena_rewind(self.arena, mark);
    return done;
}
