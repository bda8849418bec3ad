#include "planners/single/marching/disk_graph.h"

#include <string.h>

enum { PROBES = 24 };

disk_graph disk_graph_make(search *search) {
    return (disk_graph){search, cloud_make(&search->space)};
}

typedef ARRAY(double) batch;

static bool keep(disk_graph *self, batch *drawn, const double *state) {
    search *search = self->search;
    size_t stride = search->space.stride;
    uint32_t vertex = (uint32_t)(self->cloud.count + drawn->count / stride);
    if (!array_reserve(&search->arena, drawn, stride))
        return false;
    memcpy(drawn->items + drawn->count, state, stride * sizeof(double));
    drawn->count += stride;
    return !target_met(search->goal, search->space.robot, state) ||
           array_push(&search->arena, &self->goals, vertex);
}

/* A goal that is a set may have no volume, so each round tries a few more of its states: near a sample, and
 * anywhere. */
static bool plant_goals(disk_graph *self, batch *drawn) {
    search *search = self->search;
    space *space = &search->space;
    bool exact = target_is_exact(search->goal);
    size_t tries = exact ? self->planted.count == 0 : 8 + (size_t)sqrt((double)search->samples) / 8;
    for (size_t i = 0; i < tries && search_may_go_on(search); i++) {
        double state[MOST_STRIDE];
        uint32_t count = (uint32_t)(drawn->count / space->stride),
                 vertex = (uint32_t)self->cloud.count + count;
        const double *near = i % 2 ? drawn->items + rng_below(&search->rng, count) * space->stride : NULL;
        if (space_sample_goal(space, search->goal, near, &search->rng, state) && space_admit(space, state) &&
            !(keep(self, drawn, state) && array_push(&search->arena, &self->planted, vertex)))
            return false;
    }
    return true;
}

static bool draw(disk_graph *self, size_t samples) {
    search *search = self->search;
    space *space = &search->space;
    batch drawn = {0};
    size_t numbers = (samples - search->samples + 16 + (size_t)sqrt((double)samples)) * space->stride;
    if (!search_can_hold(search, 4 * numbers * sizeof(double)) ||
        !array_reserve(&search->arena, &drawn, numbers) ||
        (self->cloud.count == 0 && !keep(self, &drawn, search->start)))
        return false;
    while (search->samples < samples) {
        double state[MOST_STRIDE];
        if (!search_may_go_on(search))
            return false;
        search_sample(search, state);
        if (!space_admit(space, state))
            continue;
        if (!keep(self, &drawn, state))
            return false;
        search->samples++;
    }
    return plant_goals(self, &drawn) &&
           cloud_add(&self->cloud, space, drawn.items, drawn.count / space->stride, &search->arena);
}

/* FMT* converges if a ball of the radius holds more than 2^d / d ln n samples (Janson et al., 2015). Beyond
 * six dimensions that is most of them, and this asks for no more than it does in six. */
static size_t neighbours_wanted(const disk_graph *self) {
    double freedom = lesser(self->search->space.freedom, 6);
    return (size_t)ceil(greater(2 * M_E, 1.1 * exp2(freedom) / freedom) * log((double)self->cloud.count + 1));
}

static bool find(disk_graph *self, uint32_t vertex, neighbourhood wanted) {
    return cloud_find(&self->cloud, &self->search->space, cloud_state(&self->cloud, vertex), wanted,
                      &self->found, &self->search->arena);
}

/* The radius is measured on the samples. Its formula needs the volume of the free space and of a ball, and
 * nobody knows those for a car or a chain. */
static bool measure_radius(disk_graph *self, size_t wanted) {
    double sum = 0;
    for (size_t i = 0; i < PROBES; i++) {
        if (!search_may_go_on(self->search) ||
            !find(self, (uint32_t)((2 * i + 1) * self->cloud.count / (2 * (size_t)PROBES)),
                  (neighbourhood){wanted}))
            return false;
        sum += self->found.count == wanted ? self->found.items[wanted - 1].distance : INFINITY;
    }
    self->radius = greater(sum / PROBES, 1e-9 * self->search->space.diameter);
    return true;
}

static neighbour_list *list_of(const disk_graph *self, uint32_t vertex, bool arriving) {
    return self->search->space.directed ? &self->lists[2 * (size_t)vertex + !arriving] : &self->lists[vertex];
}

static bool add_far_link(disk_graph *self, neighbour_list *list, neighbour to) {
    if (!array_push(&self->search->arena, &self->far_links, (far_link){to, list->far_link}))
        return false;
    list->far_link = (uint32_t)self->far_links.count;
    return true;
}

/* An end is often in a corner, with next to nothing within the radius. It gets its full share of neighbours.
 */
static bool join_end(disk_graph *self, uint32_t end, bool arriving, size_t wanted) {
    if (!search_may_go_on(self->search) || !find(self, end, (neighbourhood){wanted, .arriving = arriving}))
        return false;
    for (const neighbour *near = self->found.items; near < self->found.items + self->found.count; near++)
        if (near->distance >= (float)self->radius &&
            !(add_far_link(self, list_of(self, end, arriving), *near) &&
              add_far_link(self, list_of(self, near->index, !arriving), (neighbour){end, near->distance})))
            return false;
    return true;
}

bool disk_graph_next_round(disk_graph *self, size_t samples) {
    search *search = self->search;
    if (self->lists)
        arena_rewind(&search->arena, self->mark);
    *self = (disk_graph){search, self->cloud, self->goals, self->planted};
    if (!draw(self, samples))
        return false;
    self->mark = arena_here(&search->arena);
    self->lists = arena_zeroed(&search->arena, neighbour_list, self->cloud.count << search->space.directed);
    size_t wanted = neighbours_wanted(self);
    bool linked = self->lists && measure_radius(self, wanted) && join_end(self, 0, false, wanted);
    for (size_t i = 0; linked && i < self->planted.count; i++)
        linked = join_end(self, self->planted.items[i], true, wanted);
    return linked;
}

const neighbour_list *disk_graph_neighbours(disk_graph *self, uint32_t vertex, bool arriving) {
    arena *arena = &self->search->arena;
    neighbour_list *list = list_of(self, vertex, arriving);
    if (list->items)
        return list;
    if (!find(self, vertex, (neighbourhood){.radius = self->radius, .arriving = arriving, .unordered = true}))
        return NULL;
    for (uint32_t link = list->far_link; link; link = self->far_links.items[link - 1].next)
        if (!array_push(arena, &self->found, self->far_links.items[link - 1].to))
            return NULL;
    list->items = arena_copy(arena, self->found.items, self->found.count, sizeof(neighbour));
    list->count = (uint32_t)self->found.count;
    return list->items ? list : NULL;
}
