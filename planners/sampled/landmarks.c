#include "base/heap.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "planners/sampled/map.h"

/* Landmarks are chosen among about so many vertices. */
enum { CANDIDATES = 512 };

typedef struct {
    const graph *graph;
    uint32_t landmarks[LANES];
    float *costs[LANES];
} survey;

/* Vertices of the largest connected part, evenly spaced. */
static bool list_candidates(const graph *graph, index_array *candidates, arena *arena) {
    uint32_t *sets = sets_make(graph->vertex_count, arena),
             *sizes = arena_zeroed(arena, uint32_t, graph->vertex_count);
    if (!sets || !sizes)
        return false;
    for (uint32_t from = 0; from < graph->vertex_count; from++)
        for (uint32_t i = graph->first_arc[from]; i < graph->first_arc[from + 1]; i++)
            if (sets[from] != sets[graph->arcs[i].to])
                sets_join(sets, from, graph->arcs[i].to);
    uint32_t largest = 0;
    for (uint32_t i = 0; i < graph->vertex_count; i++)
        largest = ++sizes[sets_find(sets, i)] > sizes[largest] ? sets_find(sets, i) : largest;
    for (uint32_t i = 0, seen = 0; i < graph->vertex_count; i++)
        if (sets_find(sets, i) == largest && seen++ % (1 + sizes[largest] / CANDIDATES) == 0 &&
            !array_push(arena, candidates, i))
            return false;
    return true;
}

/* Each as far as can be from those before it. */
static void choose_landmarks(survey *survey, const cloud *vertices, const space *space,
                             index_array candidates) {
    for (size_t chosen = 0; chosen < LANES; chosen++) {
        double farthest = -1;
        for (size_t i = 0; i < candidates.count; i++) {
            const double *state = cloud_state(vertices, candidates.items[i]);
            double gap = chosen ? INFINITY
                                : space_bound(space, state,
                                              cloud_state(vertices, candidates.items[candidates.count / 2]));
            for (size_t j = 0; j < chosen && gap > farthest; j++)
                gap = lesser(gap, space_bound(space, state, cloud_state(vertices, survey->landmarks[j])));
            survey->landmarks[chosen] = gap > farthest ? candidates.items[i] : survey->landmarks[chosen];
            farthest = greater(farthest, gap);
        }
    }
}

static bool search_from(void *context, size_t index, arena *kept, arena *scratch) {
    survey *self = context;
    const graph *graph = self->graph;
    float *costs = self->costs[index] = arena_new(kept, float, graph->vertex_count);
    heap open = {0};
    if (!costs || !heap_push(scratch, &open, 0, self->landmarks[index]))
        return false;
    for (size_t i = 0; i < graph->vertex_count; i++)
        costs[i] = i == self->landmarks[index] ? 0 : UNREACHABLE;
    for (size_t steps = 0; open.count > 0 && budget_ok_every(scratch->budget, 4096, steps); steps++) {
        heap_entry next = heap_pop(&open);
        float cost = costs[next.item];
        const arc *end = graph->arcs + graph->first_arc[next.item + 1];
        for (const arc *arc = next.key > cost ? end : graph->arcs + graph->first_arc[next.item]; arc < end;
             arc++)
            if (cost + arc->cost < costs[arc->to] &&
                !heap_push(scratch, &open, costs[arc->to] = cost + arc->cost, arc->to))
                return false;
    }
    return open.count == 0;
}

bool landmarks_build(sampled_map *map, const space *space, arena *arena) {
    size_t count = map->graph.vertex_count;
    map->landmarks = arena_new(arena, lanes, count);
    index_array candidates = {0};
    if (!map->landmarks || count == 0 || !list_candidates(&map->graph, &candidates, arena))
        return !budget_stopped(arena->budget);
    survey survey = {&map->graph};
    choose_landmarks(&survey, &map->vertices, space, candidates);
    crew crew = {0};
    bool searched = parallel_for(&crew, arena->budget, LANES, search_from, &survey);
    for (size_t i = 0; searched && i < count; i++)
        for (size_t lane = 0; lane < LANES; lane++)
            map->landmarks[i][lane] = survey.costs[lane][i];
    crew_free(&crew);
    return searched;
}
