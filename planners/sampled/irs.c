/* The incremental roadmap spanner (Marble and Bekris, 2013): each new vertex takes its neighbours nearest
 * first, and tests and keeps an edge only if the spanner has no way round within the stretch.
 *
 * Vertices are taken in small batches, which do not see each other's edges. That keeps a few more edges
 * than one by one would, and lets every core work, with the same result on any number of them. */
#include "planners/sampled/detours.h"
#include "planners/sampled/draft.h"

/* A batch is this many times smaller than the spanner so far. */
enum { BATCH_SHARE = 128, LEAST_FOR_A_THREAD = 8 };

typedef struct {
    draft *draft;
    double stretch;
    edge_array *offered; /* to each vertex; cut down to those that it keeps */
    growing_graph spanner;
    detour_search searches[PARALLEL_MOST_THREADS];
    size_t first, end, shares; /* the batch, and the parts that it is dealt into */
} spanning;

static uint32_t later_end(edge own) {
    return own.from > own.to ? own.from : own.to;
}

static void deal_edges(const draft *draft, edge_array *offered) {
    for (const edge_array *run = draft->edges.items; run < draft->edges.items + draft->edges.count; run++) {
        for (edge *own = run->items; own < run->items + run->count; own++) {
            edge_array *list = &offered[later_end(*own)];
            list->items = list->count++ == 0 ? own : list->items;
        }
    }
}

/* A vertex's leaving edges come first, and then any that arrive. */
static bool choose_edges(const spanning *self, space *space, detour_search *search, uint32_t vertex) {
    edge_array *list = &self->offered[vertex];
    size_t kept = 0;
    for (size_t i = 0, started = 0; i < list->count; i++) {
        edge next = list->items[i];
        bool arrives = next.to == vertex;
        uint32_t other = arrives ? next.from : next.to;
        if (started != 1U + arrives &&
            !detour_search_start(search, arrives ? self->spanner.arriving : self->spanner.leaving, vertex))
            return false;
        started = 1U + arrives;
        if (detour_exists(search, other, self->stretch * next.cost) ||
            !space_certify(space, draft_state(self->draft, next.from), draft_state(self->draft, next.to)))
            continue;
        list->items[kept++] = next;
        if (!detour_search_reach(search, other, next.cost))
            return false;
    }
    list->count = kept;
    return budget_ok_every(space->scratch->budget, 16, vertex);
}

static bool choose_share(void *context, size_t share, arena *kept, arena *scratch) {
    (void)kept;
    spanning *self = context;
    space space = draft_lend_space(self->draft, scratch);
    bool chosen = true;
    for (size_t vertex = self->first + share; chosen && vertex < self->end; vertex += self->shares)
        chosen = choose_edges(self, &space, &self->searches[share], (uint32_t)vertex);
    draft_return_space(self->draft, &space);
    return chosen;
}

static bool grow(spanning *self, size_t threads) {
    draft *draft = self->draft;
    budget *budget = draft->arena->budget;
    for (; self->first < draft->count; self->first = self->end) {
        size_t size = 1 + self->first / BATCH_SHARE;
        self->end = self->first + size < draft->count ? self->first + size : draft->count;
        self->shares = 1 + size / LEAST_FOR_A_THREAD < threads ? 1 + size / LEAST_FOR_A_THREAD : threads;
        if (!parallel_for(&draft->crew, budget, self->shares, choose_share, self))
            return false;
        for (const edge_array *list = self->offered + self->first; list < self->offered + self->end; list++)
            for (size_t i = 0; i < list->count; i++)
                if (!growing_graph_add(&self->spanner, list->items[i], draft->arena))
                    return false;
        budget_report(budget, 0.25F, 0.9F, self->end, draft->count);
    }
    draft->edges = (edge_runs){self->offered, draft->count};
    return true;
}

bool draft_span_incrementally(draft *draft, double stretch) {
    spanning self = {draft, stretch, arena_zeroed(draft->arena, edge_array, draft->count)};
    if (!self.offered ||
        !growing_graph_make(&self.spanner, draft->count, draft->space.directed, draft->arena))
        return false;
    deal_edges(draft, self.offered);
    size_t threads = (size_t)clamped(draft->arena->budget->threads, 1, PARALLEL_MOST_THREADS);
    bool ready = true;
    for (size_t i = 0; i < threads; i++)
        ready &= detour_search_make(&self.searches[i], draft->count, draft->arena->budget);
    bool grown = ready && grow(&self, threads);
    for (size_t i = 0; i < threads; i++)
        arena_free(&self.searches[i].memory);
    return grown;
}
