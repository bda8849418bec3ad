/* Roadmap sparsification by edge contraction (Salzman, Shaharabani, Agarwal and Halperin, 2014). The edge
 * whose contraction strains its neighbours least goes first, to the point on it that strains them least
 * while every sample stays within the drift of the vertex that stands for it. It goes only if that point
 * reaches all the neighbours of both ends.
 *
 * An edge that fails is queued again: at once if an end of it moves, and when the queue has run dry if a
 * neighbour has moved since. */
#include "base/heap.h"
#include "planners/sampled/contraction.h"

enum { HALVINGS = 10 };

typedef struct {
    contraction roadmap;
    space *space;
    double drift;
    heap queue;
} contractor;

static double least_share(parabola strain) {
    return strain.a > 0 ? clamped(-strain.b / (2 * strain.a), 0, 1) : 0.5;
}

static double strain_at(parabola strain, double share) {
    return (strain.a * share + strain.b) * share + strain.c;
}

/* A key that has risen is put right when its edge comes to the front. */
static bool enqueue(contractor *self, uint32_t index) {
    loose_edge *edge = &self->roadmap.edges.items[index];
    parabola strain = contraction_strain(&self->roadmap, edge);
    double key = strain_at(strain, least_share(strain));
    return key >= edge->key || heap_push(self->roadmap.draft->arena, &self->queue, edge->key = key, index);
}

static void place_on(const contractor *self, const loose_edge *edge, double share, double *state) {
    space_steer(self->space, contraction_state(&self->roadmap, edge->ends[0]),
                contraction_state(&self->roadmap, edge->ends[1]), share, state);
}

static bool keeps_ancestors(const contractor *self, uint32_t vertex, const double *state) {
    uint32_t ancestor = vertex;
    do {
        if (space_distance(self->space, draft_state(self->roadmap.draft, ancestor), state) > self->drift)
            return false;
        ancestor = self->roadmap.vertices[ancestor].next_ancestor;
    } while (ancestor != vertex);
    return true;
}

/* Moves the share as little as the drift needs. Each end keeps its own ancestors, so the way to go is towards
 * the end that loses some. False if both do. */
static bool bound_drift(const contractor *self, const loose_edge *edge, double *share, double *state) {
    place_on(self, edge, *share, state);
    bool keeps[] = {keeps_ancestors(self, edge->ends[0], state), keeps_ancestors(self, edge->ends[1], state)};
    if (keeps[0] == keeps[1])
        return keeps[0];
    size_t loser = keeps[0];
    double bad = *share;
    *share = (double)loser;
    for (int halving = 0; halving < HALVINGS; halving++) {
        double middle = (bad + *share) / 2;
        place_on(self, edge, middle, state);
        bool suffices = keeps_ancestors(self, edge->ends[loser], state);
        if (!suffices && !keeps_ancestors(self, edge->ends[!loser], state))
            return false;
        *(suffices ? share : &bad) = middle;
    }
    place_on(self, edge, *share, state);
    return keeps_ancestors(self, edge->ends[0], state) && keeps_ancestors(self, edge->ends[1], state);
}

/* A common neighbour is tested once. The one that stopped it before is the likeliest to again. */
static bool reaches_neighbours(contractor *self, loose_edge *edge, const double *state, index_array *others) {
    contraction *roadmap = &self->roadmap;
    others->count = 0;
    for (size_t end = 0; end < 2; end++) {
        const index_array *edges = &roadmap->vertices[edge->ends[end]].edges;
        if (!array_reserve(roadmap->draft->arena, others, edges->count))
            return false;
        for (size_t i = 0; i < edges->count; i++) {
            uint32_t other = other_end(&roadmap->edges.items[edges->items[i]], edge->ends[end]);
            if (other == edge->ends[!end] || roadmap->vertices[other].mark != NO_INDEX)
                continue;
            roadmap->vertices[other].mark = 0;
            others->items[others->count] =
                other == edge->blocker && others->count > 0 ? others->items[0] : other;
            others->items[other == edge->blocker ? 0 : others->count] = other;
            others->count++;
        }
    }
    edge->blocker = NO_INDEX;
    for (size_t i = 0; i < others->count; i++) {
        roadmap->vertices[others->items[i]].mark = NO_INDEX;
        if (edge->blocker == NO_INDEX &&
            !space_certify(self->space, state, contraction_state(roadmap, others->items[i])))
            edge->blocker = others->items[i];
    }
    return edge->blocker == NO_INDEX;
}

static bool try_edge(contractor *self, uint32_t index, index_array *others) {
    loose_edge *edge = &self->roadmap.edges.items[index];
    parabola strain = contraction_strain(&self->roadmap, edge);
    double share = least_share(strain), state[MOST_STRIDE],
           next = self->queue.count > 0 ? self->queue.items[0].key : INFINITY;
    edge->key = INFINITY;
    edge->tried = self->roadmap.contractions;
    if (strain_at(strain, share) <= next && !bound_drift(self, edge, &share, state))
        return true;
    if (strain_at(strain, share) > next)
        return heap_push(self->roadmap.draft->arena, &self->queue, edge->key = strain_at(strain, share),
                         index);
    if (!space_admit(self->space, state) || !reaches_neighbours(self, edge, state, others))
        return true;
    const loose_vertex *merged = &self->roadmap.vertices[edge->ends[0]];
    if (!contraction_merge(&self->roadmap, index, state))
        return false;
    for (size_t i = 0; i < merged->edges.count; i++)
        if (!enqueue(self, merged->edges.items[i]))
            return false;
    return true;
}

static bool fill_queue(contractor *self) {
    const contraction *roadmap = &self->roadmap;
    for (uint32_t i = 0; i < roadmap->edges.count; i++) {
        const loose_edge *edge = &roadmap->edges.items[i];
        if (edge->ends[0] != NO_INDEX &&
            (roadmap->contractions == 0 || roadmap->vertices[edge->ends[0]].changed > edge->tried ||
             roadmap->vertices[edge->ends[1]].changed > edge->tried) &&
            !(budget_ok_every(roadmap->draft->arena->budget, 4096, i) && enqueue(self, i)))
            return false;
    }
    return true;
}

bool draft_contract(draft *draft, double drift) {
    budget *budget = draft->arena->budget;
    contractor self = {.space = &draft->space, .drift = drift};
    index_array others = {0};
    if (!contraction_open(&self.roadmap, draft))
        return false;
    for (uint32_t before = NO_INDEX; before != self.roadmap.contractions;) {
        before = self.roadmap.contractions;
        if (!fill_queue(&self))
            return false;
        for (size_t steps = 0; self.queue.count > 0; steps++) {
            heap_entry next = heap_pop(&self.queue);
            const loose_edge *edge = &self.roadmap.edges.items[next.item];
            if (edge->ends[0] != NO_INDEX && edge->key == next.key && !try_edge(&self, next.item, &others))
                return false;
            if (!budget_ok_every(budget, 64, steps))
                return false;
            budget_report(budget, 0.25F, 0.95F, self.roadmap.contractions, draft->count);
        }
    }
    return contraction_close(&self.roadmap);
}
