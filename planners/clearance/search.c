#include "planners/clearance/search.h"

/* The cost over which a way's descent is averaged. */
#define RECENT 0.15

static inline bool improve(search *search, uint32_t index, double cost, uint32_t parent, uint32_t via) {
    sample *samples = search->sampling->samples.items, *to = &samples[index];
    const sample *from = parent == search->index ? &search->from : &samples[parent];
    to->cost = cost;
    to->parent = parent;
    to->via = via;
    to->descent =
        (float)((RECENT * from->descent + from->height - to->height) / (RECENT + cost - from->cost));
    double rest = vec_length((vec2){to->ahead, to->height - search->sampling->bounds.end_heights[1]});
    return heap_push(search->sampling->crossing->arena, &search->open, cost + search->greed * rest, index);
}

static inline bool would_improve(const sample *to, double cost) {
    return cost < to->cost && !to->done && to->ahead < INFINITY;
}

bool search_offer(search *search, uint32_t index, double step, uint32_t via) {
    sample *to = &search->sampling->samples.items[index];
    if (!would_improve(to, search->from.cost + step))
        return true;
    to->is_short = false;
    return improve(search, index, search->from.cost + step, search->index, via);
}

/* As a spiral whose width is that of the level curve at its middle height. */
static inline double short_cost(const sample *from, const sample *to, headway made) {
    return vec_length(
        (vec2){made.angle + made.length / sqrt(from->clearance * to->clearance), to->height - from->height});
}

/* Over slivers, links are level or steep, and a slope made of those would cost up to 41 % too much. So short
 * steps that all rise, or all fall, are one link from where they began, as in Theta* (Nash et al., 2007). */
bool search_offer_short(search *search, uint32_t index, headway step) {
    sample *samples = search->sampling->samples.items, *to = &samples[index];
    const sample *from = &search->from;
    uint32_t parent = search->index;
    double cost = INFINITY;
    if (from->is_short && (from->height - samples[from->parent].height) * (to->height - from->height) >= 0) {
        headway whole = {from->headway.angle + step.angle, from->headway.length + step.length};
        double joined = short_cost(&samples[from->parent], to, whole);
        if (joined <= search->sampling->longest) {
            parent = from->parent;
            cost = greater(samples[parent].cost + joined, from->cost);
            step = whole;
        }
    }
    cost = parent == search->index ? from->cost + short_cost(from, to, step) : cost;
    if (!would_improve(to, cost))
        return true;
    to->is_short = true;
    to->headway = step;
    return improve(search, index, cost, parent, NO_INDEX);
}

/* Along a row the cost is exact between two walls and on spokes, and right to the second order elsewhere. */
static bool step_along(search *search, row own) {
    for (uint32_t next = search->index - 1, side = 0; side < 2; next += 2, side++) {
        if (next - own.first >= own.count)
            continue;
        const sample *to = &search->sampling->samples.items[next];
        vec2 step = {to->width - search->from.width, to->height - search->from.height};
        if (!(own.kind == ROW_RIDGE ? search_offer(search, next, vec_length(step), NO_INDEX)
                                    : search_offer_short(search, next, (headway){0, 0})))
            return false;
    }
    return true;
}

/* Each ridge has its own sample at a vertex. */
static bool pass_vertex(search *search, uint32_t vertex) {
    sampling *sampling = search->sampling;
    const voronoi *diagram = sampling->crossing->diagram;
    if (search->passed[vertex])
        return true;
    search->passed[vertex] = true;
    for (uint32_t i = diagram->first_leaving[vertex]; i < diagram->first_leaving[vertex + 1]; i++) {
        uint32_t cell = diagram->leaving[i], index = sampling_ridge(sampling, cell);
        if (index == NO_INDEX)
            return false;
        row ridge = sampling->rows.items[index];
        if (!search_offer(search, ridge.first + (cell == ridge.cell ? 0 : ridge.count - 1), 0, NO_INDEX))
            return false;
    }
    return true;
}

static bool expand_on_ridge(search *search, row own, bool stranded) {
    const voronoi *diagram = search->sampling->crossing->diagram;
    const uint32_t cells[] = {own.cell, diagram->cells[own.cell].twin},
                   ends[] = {own.first, own.first + own.count - 1};
    for (size_t i = 0; i < 2; i++)
        if ((!stranded && (!search_look(search, cells[i], true) || !search_look(search, cells[i], false))) ||
            (search->index == ends[i] && own.open[i] &&
             !pass_vertex(search, diagram->cells[cells[i]].vertex)))
            return false;
    if (search->index != own.above[GOAL_STEM])
        return true;
    row goal = search->sampling->rows.items[GOAL_STEM];
    uint32_t top = goal.first + goal.count - 1;
    return search_offer(search, top, fabs(search->from.height - search->sampling->samples.items[top].height),
                        NO_INDEX);
}

/* A way through samples only roughly has the slope and the height of the path that it stands for. */
static bool is_stranded(const search *search, row own) {
    if (search->from.descent < STEEP + 0.15 || own.kind == ROW_STEM)
        return false;
    double radius = search->sampling->crossing->inset + search->from.clearance * (1 + 2 * own.spacing);
    return !landings_below(&search->landings,
                           (disc){sampling_position(search->sampling, search->index), radius});
}

static bool expand(search *search) {
    row own = search->sampling->rows.items[search->from.row];
    bool stranded = is_stranded(search, own);
    if (stranded && own.kind == ROW_SPOKE)
        return true;
    if (!step_along(search, own))
        return false;
    if (own.kind == ROW_RIDGE)
        return expand_on_ridge(search, own, stranded);
    if (search->from.row == GOAL_STEM)
        return true;
    uint32_t behind =
        own.kind == ROW_STEM ? own.cell : search->sampling->crossing->diagram->cells[own.cell].previous;
    return search_look(search, own.cell, true) && search_look(search, behind, false);
}

uint32_t samples_search(sampling *sampling, double greed) {
    arena *arena = sampling->crossing->arena;
    search search = {sampling, greed,
                     .passed = arena_zeroed(arena, bool, sampling->crossing->diagram->vertex_count),
                     .index = NO_INDEX};
    if (!search.passed || !landings_find(&search.landings, sampling->crossing, &sampling->bounds) ||
        !search_offer(&search, sampling->rows.items[START_STEM].first, 0, NO_INDEX))
        return NO_INDEX;
    for (size_t step = 0; search.open.count > 0 && budget_ok_every(arena->budget, 256, step); step++) {
        search.index = heap_pop(&search.open).item;
        sample *next = &sampling->samples.items[search.index];
        if (search.index == sampling->rows.items[GOAL_STEM].first)
            return search.index;
        if (next->done)
            continue;
        next->done = true;
        search.from = *next;
        if (!expand(&search))
            return NO_INDEX;
    }
    return NO_INDEX;
}
