#include "planners/sampled/contraction.h"

#include <string.h>

static double *point_of(const contraction *self, uint32_t vertex) {
    return self->points + vertex * self->width;
}

static bool add_edge(contraction *self, edge given) {
    arena *arena = self->draft->arena;
    uint32_t index = (uint32_t)self->edges.count;
    double square = square_between(point_of(self, given.from), point_of(self, given.to), self->width);
    return array_push(
               arena, &self->edges,
               (loose_edge){{given.from, given.to}, NO_INDEX, 0, 1 / greater(square, 1e-100), INFINITY}) &&
           array_push(arena, &self->vertices[given.from].edges, index) &&
           array_push(arena, &self->vertices[given.to].edges, index);
}

bool contraction_open(contraction *self, draft *draft) {
    size_t width = embedded_width(&draft->space.metric), count = draft->count;
    *self = (contraction){
        draft, arena_copy(draft->arena, draft->states, count * draft->space.stride, sizeof(double)),
        arena_new(draft->arena, double, count *width), width, arena_new(draft->arena, loose_vertex, count)};
    double *pulls = arena_new(draft->arena, double, count *width);
    if (!self->states || !self->points || !self->vertices || !pulls)
        return false;
    for (uint32_t i = 0; i < count; i++) {
        self->vertices[i] = (loose_vertex){
            .strain.pull = pulls + i * width, .stale = true, .next_ancestor = i, .mark = NO_INDEX};
        embed(&draft->space, draft_state(draft, i), point_of(self, i));
    }
    for (size_t run = 0; run < draft->edges.count; run++)
        for (size_t i = 0; i < draft->edges.items[run].count; i++)
            if (!add_edge(self, draft->edges.items[run].items[i]))
                return false;
    return true;
}

static const strain *strain_of(contraction *self, uint32_t index) {
    loose_vertex *vertex = &self->vertices[index];
    if (!vertex->stale)
        return &vertex->strain;
    vertex->stale = false;
    vertex->strain = (strain){.pull = memset(vertex->strain.pull, 0, self->width * sizeof(double))};
    size_t kept = 0;
    for (size_t i = 0; i < vertex->edges.count; i++) {
        const loose_edge *edge = &self->edges.items[vertex->edges.items[i]];
        if (edge->ends[0] == NO_INDEX)
            continue;
        vertex->edges.items[kept++] = vertex->edges.items[i];
        strain_add(&vertex->strain, point_of(self, index), point_of(self, other_end(edge, index)),
                   edge->stiffness, self->width);
    }
    vertex->edges.count = kept;
    return &vertex->strain;
}

parabola contraction_strain(contraction *self, const loose_edge *edge) {
    return strain_of_contraction(strain_of(self, edge->ends[0]), strain_of(self, edge->ends[1]),
                                 point_of(self, edge->ends[0]), point_of(self, edge->ends[1]),
                                 edge->stiffness, self->width);
}

static void mark_neighbours(contraction *self, uint32_t vertex, bool marks) {
    const index_array *edges = &self->vertices[vertex].edges;
    for (size_t i = 0; i < edges->count; i++) {
        const loose_edge *edge = &self->edges.items[edges->items[i]];
        if (edge->ends[0] == NO_INDEX)
            continue;
        loose_vertex *other = &self->vertices[other_end(edge, vertex)];
        other->mark = marks ? edges->items[i] : NO_INDEX;
        other->stale = true;
        other->changed = self->contractions;
    }
}

/* An edge's degradation factor grows with its length, so its stiffness stays; of two that become one, the
 * greater does. */
static bool take_edges(contraction *self, uint32_t kept, uint32_t lost) {
    const index_array *edges = &self->vertices[lost].edges;
    for (size_t i = 0; i < edges->count; i++) {
        loose_edge *edge = &self->edges.items[edges->items[i]];
        if (edge->ends[0] == NO_INDEX)
            continue;
        uint32_t twin = self->vertices[other_end(edge, lost)].mark;
        edge->ends[edge->ends[1] == lost] = kept;
        if (twin != NO_INDEX) {
            self->edges.items[twin].stiffness = greater(self->edges.items[twin].stiffness, edge->stiffness);
            edge->ends[0] = edge->ends[1] = NO_INDEX;
        } else if (!array_push(self->draft->arena, &self->vertices[kept].edges, edges->items[i])) {
            return false;
        }
    }
    return true;
}

bool contraction_merge(contraction *self, uint32_t index, const double *state) {
    loose_edge *edge = &self->edges.items[index];
    uint32_t kept = edge->ends[0], lost = edge->ends[1], ring = self->vertices[kept].next_ancestor;
    edge->ends[0] = edge->ends[1] = NO_INDEX;
    self->contractions++;
    mark_neighbours(self, kept, true);
    if (!take_edges(self, kept, lost))
        return false;
    mark_neighbours(self, kept, false);
    memcpy(contraction_state(self, kept), state, self->draft->space.stride * sizeof(double));
    embed(&self->draft->space, state, point_of(self, kept));
    self->vertices[kept].next_ancestor = self->vertices[lost].next_ancestor;
    self->vertices[lost].next_ancestor = ring;
    self->vertices[kept].stale = self->vertices[lost].gone = true;
    self->vertices[kept].changed = self->contractions;
    strain_of(self, kept);
    return true;
}

bool contraction_close(const contraction *self) {
    draft *draft = self->draft;
    size_t count = draft->count;
    draft->count = draft->edges.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        self->vertices[i].mark = (uint32_t)draft->count;
        if (!self->vertices[i].gone)
            memcpy(draft_state(draft, draft->count++), contraction_state(self, i),
                   draft->space.stride * sizeof(double));
    }
    edge_array left = {0};
    for (size_t i = 0; i < self->edges.count; i++) {
        const uint32_t *ends = self->edges.items[i].ends;
        if (ends[0] == NO_INDEX)
            continue;
        double cost =
            space_distance(&draft->space, contraction_state(self, ends[0]), contraction_state(self, ends[1]));
        if (!array_push(draft->arena, &left,
                        (edge){self->vertices[ends[0]].mark, self->vertices[ends[1]].mark, (float)cost}))
            return false;
    }
    return array_push(draft->arena, &draft->edges, left);
}
