/* A roadmap whose edges are being contracted. The vertex that two become takes the place of the first. */
#pragma once

#include "planners/sampled/draft.h"
#include "planners/sampled/strain.h"

typedef struct {
    uint32_t ends[2]; /* NO_INDEX once it is gone */
    uint32_t blocker; /* the neighbour that its contraction point last could not reach, or NO_INDEX */
    uint32_t tried;   /* the number of contractions by the time that it last failed */
    double stiffness; /* its degradation factor over its length, squared */
    double key;       /* its place in the queue; infinite while it is not there */
} loose_edge;

typedef struct {
    index_array edges; /* may list some that are gone */
    strain strain;
    bool stale, gone;       /* stale: its strain must be worked out again */
    uint32_t next_ancestor; /* round a ring of the samples that it stands for */
    uint32_t changed;       /* the number of contractions by the time that it or a neighbour last moved */
    uint32_t mark;          /* while two are merged, its edge to the first */
} loose_vertex;

typedef struct {
    draft *draft; /* its states are the samples, which stay as they are */
    double *states, *points;
    size_t width; /* of a point */
    loose_vertex *vertices;
    ARRAY(loose_edge) edges;
    uint32_t contractions;
} contraction;

static inline double *contraction_state(const contraction *self, uint32_t vertex) {
    return self->states + vertex * self->draft->space.stride;
}

static inline uint32_t other_end(const loose_edge *edge, uint32_t vertex) {
    return edge->ends[0] ^ edge->ends[1] ^ vertex;
}

bool contraction_open(contraction *self, draft *draft);

/* Afterwards the lists of its ends have no edge that is gone. */
parabola contraction_strain(contraction *self, const loose_edge *edge);

/* Merges the edge's ends into one vertex at `state`, whose list then has no edge that is gone. */
bool contraction_merge(contraction *self, uint32_t edge, const double *state);

/* Gives the draft the vertices and edges that are left. */
bool contraction_close(const contraction *self);
