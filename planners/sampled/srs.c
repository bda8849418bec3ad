/* The sequential roadmap spanner: Baswana and Sen's (2a - 1)-spanner of the finished roadmap, in the form
 * that Marble and Bekris (2013) use. Each vertex starts as a cluster. In each of a / 2 rounds a random
 * share of the clusters lives on, and the other vertices join the nearest of those. At the end, clusters are
 * joined by the cheapest edge between each two.
 *
 * Through round i this holds: from each end of an edge that is still open, at most i edges of the spanner,
 * none dearer than it, lead to the centre of its cluster. */
#include "base/sort.h"
#include "planners/sampled/detours.h"
#include "planners/sampled/draft.h"

enum { OPEN = 1, CLOSING = 2, KEPT = 4 };

typedef struct {
    edge_array edges;            /* cheapest first */
    uint8_t *marks;              /* of each edge */
    graph around;                /* an arc's cost is nothing here, and its `to` the index of its edge */
    uint32_t *cluster, *earlier; /* of each vertex, now and a round ago; NO_INDEX for none */
    uint32_t *seen;              /* for each cluster, the last vertex that kept an edge to it */
    bool *lives;                 /* of each cluster */
    size_t count;
    arena *arena;
} clustering;

static bool sort_edges(clustering *self, edge_runs runs) {
    size_t count = 0;
    for (size_t run = 0; run < runs.count; run++)
        count += runs.items[run].count;
    self->edges = (edge_array){arena_new(self->arena, edge, count), count};
    arena_mark mark = arena_here(self->arena);
    edge *all = arena_new(self->arena, edge, count);
    keyed *order = arena_new(self->arena, keyed, count);
    if (!self->edges.items || !all || !order)
        return false;
    for (uint32_t run = 0, at = 0; run < runs.count; run++) {
        for (size_t i = 0; i < runs.items[run].count; i++, at++) {
            all[at] = runs.items[run].items[i];
            order[at] = (keyed){sort_key_of(all[at].cost), at};
        }
    }
    if (!sort_keyed(order, count, self->arena))
        return false;
    for (size_t i = 0; i < count; i++)
        self->edges.items[i] = all[order[i].item];
    arena_rewind(self->arena, mark);
    return true;
}

/* Each vertex's edges, cheapest first. */
static bool list_edges(clustering *self) {
    edge_array ends = {arena_new(self->arena, edge, 2 * self->edges.count), 2 * self->edges.count};
    for (size_t i = 0; ends.items && i < ends.count; i++)
        ends.items[i] =
            (edge){i % 2 ? self->edges.items[i / 2].to : self->edges.items[i / 2].from, (uint32_t)(i / 2)};
    return ends.items &&
           graph_make(&self->around, self->count, true, (edge_runs){&ends, 1}, NULL, self->arena);
}

static uint32_t cluster_across(const clustering *self, uint32_t index, uint32_t vertex) {
    return self->earlier[self->edges.items[index].from ^ self->edges.items[index].to ^ vertex];
}

/* Keeps the cheapest edge to each cluster, up to and with the first that lives, and joins that one. */
static void leave_cluster(clustering *self, uint32_t vertex) {
    self->cluster[vertex] = NO_INDEX;
    for (uint32_t i = self->around.first_arc[vertex]; i < self->around.first_arc[vertex + 1]; i++) {
        uint32_t index = self->around.arcs[i].to;
        if (!(self->marks[index] & OPEN))
            continue;
        uint32_t across = cluster_across(self, index, vertex);
        if (self->seen[across] != vertex && self->cluster[vertex] == NO_INDEX) {
            self->seen[across] = vertex;
            self->marks[index] |= KEPT;
            self->cluster[vertex] = self->lives[across] ? across : NO_INDEX;
        }
        self->marks[index] |= self->seen[across] == vertex ? CLOSING : 0;
    }
}

static void play_round(clustering *self, double chance, rng *rng) {
    for (size_t i = 0; i < self->count; i++) {
        self->earlier[i] = self->cluster[i];
        self->lives[i] = rng_between(rng, 0, 1) < chance;
        self->seen[i] = NO_INDEX;
    }
    for (uint32_t i = 0; i < self->count; i++)
        if (self->earlier[i] != NO_INDEX && !self->lives[self->earlier[i]])
            leave_cluster(self, i);
    for (size_t i = 0; i < self->edges.count; i++)
        if ((self->marks[i] & CLOSING) ||
            self->cluster[self->edges.items[i].from] == self->cluster[self->edges.items[i].to])
            self->marks[i] &= KEPT;
}

/* Radii of a / 2 on one side and (a - 1) / 2 on the other give the stretch. For an even a, the smaller
 * clusters are those of the round before. */
static bool join_clusters(clustering *self, const uint32_t *smaller) {
    ARRAY(keyed) open = {0};
    for (uint32_t i = 0; i < self->edges.count; i++) {
        edge own = self->edges.items[i];
        bool swaps = self->cluster[own.from] > self->cluster[own.to];
        uint64_t pair =
            (uint64_t)self->cluster[swaps ? own.to : own.from] << 32 | smaller[swaps ? own.from : own.to];
        if ((self->marks[i] & OPEN) && !array_push(self->arena, &open, (keyed){pair, i}))
            return false;
    }
    if (!sort_keyed(open.items, open.count, self->arena))
        return false;
    for (size_t i = 0; i < open.count; i++)
        self->marks[open.items[i].item] |= i == 0 || open.items[i - 1].key != open.items[i].key ? KEPT : 0;
    return true;
}

/* The clusters know nothing of direction. So where edges have one, each that was dropped and has no way
 * round that can be driven is kept after all. */
static bool mend_directions(clustering *self, double stretch) {
    growing_graph spanner;
    detour_search search;
    bool mended = detour_search_make(&search, self->count, self->arena->budget) &&
                  growing_graph_make(&spanner, self->count, true, self->arena);
    for (size_t i = 0; mended && i < self->edges.count; i++)
        mended = !(self->marks[i] & KEPT) || growing_graph_add(&spanner, self->edges.items[i], self->arena);
    for (size_t i = 0; mended && i < self->edges.count; i++) {
        edge own = self->edges.items[i];
        mended = budget_ok_every(self->arena->budget, 64, i) &&
                 detour_search_start(&search, spanner.leaving, own.from);
        if (mended && !(self->marks[i] & KEPT) && !detour_exists(&search, own.to, stretch * own.cost)) {
            self->marks[i] |= KEPT;
            mended = growing_graph_add(&spanner, own, self->arena);
        }
    }
    arena_free(&search.memory);
    return mended;
}

static bool start_clusters(clustering *self, edge_runs runs) {
    if (!sort_edges(self, runs) || !list_edges(self))
        return false;
    self->marks = arena_new(self->arena, uint8_t, self->edges.count);
    self->cluster = arena_new(self->arena, uint32_t, self->count);
    self->earlier = arena_new(self->arena, uint32_t, self->count);
    self->seen = arena_new(self->arena, uint32_t, self->count);
    self->lives = arena_new(self->arena, bool, self->count);
    if (!self->marks || !self->cluster || !self->earlier || !self->seen || !self->lives)
        return false;
    memset(self->marks, OPEN, self->edges.count);
    for (uint32_t i = 0; i < self->count; i++)
        self->cluster[i] = i;
    return true;
}

bool draft_span_by_clusters(draft *draft, double stretch) {
    clustering self = {.count = draft->count, .arena = draft->arena};
    size_t a = (size_t)(stretch + 1) / 2, kept = 0;
    if (!start_clusters(&self, draft->edges))
        return false;
    rng rng = {~draft->seed};
    for (size_t round = 0; round < a / 2 && budget_ok(self.arena->budget); round++)
        play_round(&self, pow((double)self.count, -1 / (double)a), &rng);
    if (budget_stopped(self.arena->budget) || !join_clusters(&self, a % 2 ? self.cluster : self.earlier) ||
        (draft->space.directed && !mend_directions(&self, stretch)))
        return false;
    for (size_t i = 0; i < self.edges.count; i++)
        if (self.marks[i] & KEPT)
            self.edges.items[kept++] = self.edges.items[i];
    draft->edges.count = 0;
    return array_push(self.arena, &draft->edges, (edge_array){self.edges.items, kept});
}
