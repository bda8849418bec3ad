/* Vertices enter the index in stages, each a third as large as all before it. Those of a stage are then
 * joined at once, each seeing only earlier ones: the graph is that of adding them one by one. */
#include "base/sort.h"
#include "planners/sampled/draft.h"

enum { FIRST_STAGE = 256, RUN = 64, PROBES = 63, MOST_TIMES_K = 8 };

typedef struct {
    draft *draft;
    const cloud *cloud;
    bool certifies;
    const uint32_t *vertices; /* of this stage, those near each other together */
    size_t count;
    edge_array *runs;
} stage;

static double log_share(size_t count) {
    return log((double)count + 1) / (double)count;
}

static neighbourhood neighbourhood_of(const draft *draft, uint32_t vertex) {
    neighbourhood wanted = {draft->rule == NEAREST_FIXED ? draft->k
                                                         : prm_star_neighbours(&draft->space, vertex),
                            .below = vertex, .by_bound = space_bound_is_close(&draft->space)};
    if (draft->rule == WITHIN_RADIUS) {
        wanted.most *= MOST_TIMES_K;
        wanted.radius =
            draft->radius * pow(log_share(vertex) / log_share(draft->count), 1.0 / draft->space.freedom);
    }
    return wanted;
}

static bool join(const stage *stage, space *space, uint32_t vertex, bool arriving, neighbour_array *near,
                 edge_array *edges) {
    const draft *draft = stage->draft;
    neighbourhood wanted = neighbourhood_of(draft, vertex);
    wanted.arriving = arriving;
    if (!cloud_find(stage->cloud, space, draft_state(draft, vertex), wanted, near, space->scratch) ||
        !array_reserve(space->scratch, edges, near->count))
        return false;
    for (const neighbour *other = near->items; other < near->items + near->count; other++) {
        edge next = {arriving ? other->index : vertex, arriving ? vertex : other->index, other->distance};
        const double *from = draft_state(draft, next.from), *to = draft_state(draft, next.to);
        if (stage->certifies && !space_certify(space, from, to))
            continue;
        next.cost = wanted.by_bound ? (float)space_distance(space, from, to) : next.cost;
        edges->items[edges->count++] = next;
    }
    return true;
}

static bool join_run(void *context, size_t run, arena *kept, arena *scratch) {
    const stage *self = context;
    space space = draft_lend_space(self->draft, scratch);
    neighbour_array near = {0};
    edge_array edges = {0};
    for (size_t i = run * RUN;
         i < (run + 1) * RUN && i < self->count && budget_ok_every(scratch->budget, 16, i); i++)
        if (self->vertices[i] > 0 &&
            (!join(self, &space, self->vertices[i], false, &near, &edges) ||
             (space.directed && !join(self, &space, self->vertices[i], true, &near, &edges))))
            return false;
    draft_return_space(self->draft, &space);
    self->runs[run] = (edge_array){arena_copy(kept, edges.items, edges.count, sizeof(edge)), edges.count};
    return self->runs[run].items != NULL;
}

/* The radius that holds as many vertices as PRM* by k would take. Measuring it is right for any robot and
 * any share of free space, where a formula would need their volumes. */
static bool measure_radius(draft *draft, arena *scratch) {
    cloud all = cloud_make(&draft->space);
    neighbour_array near = {0};
    keyed radii[PROBES];
    size_t most = prm_star_neighbours(&draft->space, draft->count) + 1;
    if (!cloud_add(&all, &draft->space, draft->states, draft->count, scratch))
        return false;
    float farthest[PROBES];
    for (uint32_t i = 0; i < PROBES; i++) {
        if (!cloud_find(&all, &draft->space, draft_state(draft, i % draft->count),
                        (neighbourhood){most, .by_bound = space_bound_is_close(&draft->space)}, &near,
                        scratch))
            return false;
        farthest[i] = near.items[near.count - 1].distance;
        radii[i] = (keyed){sort_key_of(farthest[i]), i};
    }
    if (!sort_keyed(radii, PROBES, scratch))
        return false;
    draft->radius = greater(farthest[radii[PROBES / 2].item], 1e-30);
    return true;
}

static bool join_stage(draft *draft, cloud *cloud, size_t end, bool certifies, uint32_t *vertices,
                       arena *scratch) {
    size_t first = cloud->count, runs = (end - first + RUN - 1) / RUN;
    if (!cloud_add(cloud, &draft->space, draft_state(draft, first), end - first, scratch) ||
        !array_reserve(draft->arena, &draft->edges, runs))
        return false;
    cloud_list(cloud, &draft->space, first, vertices);
    stage stage = {draft, cloud, certifies, vertices, end - first, draft->edges.items + draft->edges.count};
    draft->edges.count += runs;
    return parallel_for(&draft->crew, scratch->budget, runs, join_run, &stage);
}

bool draft_connect(draft *draft, bool certifies, float progress_to) {
    arena scratch = arena_make(draft->arena->budget);
    bool joined = draft->count == 0 || draft->rule != WITHIN_RADIUS || measure_radius(draft, &scratch);
    arena_rewind(&scratch, (arena_mark){0});
    cloud cloud = cloud_make(&draft->space);
    uint32_t *vertices = arena_new(&scratch, uint32_t, draft->count);
    for (joined &= vertices != NULL; joined && cloud.count < draft->count;) {
        size_t end = cloud.count + (cloud.count / 3 > FIRST_STAGE ? cloud.count / 3 : FIRST_STAGE);
        joined =
            join_stage(draft, &cloud, end < draft->count ? end : draft->count, certifies, vertices, &scratch);
        budget_report(scratch.budget, 0.05F, progress_to, cloud.count, draft->count);
    }
    arena_free(&scratch);
    return joined;
}
