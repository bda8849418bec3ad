#include "planners/clearance/link.h"

#include "base/heap.h"
#include "planners/clearance/landings.h"

/* Stands in for no distance along a cell, so that slopes keep their order. */
#define TINY 1e-12

/* The cost over which a way's descent is averaged, since links over slivers are either level or steep. */
#define RECENT 0.15

typedef struct {
    sampling *sampling;
    double greed;
    landings landings;
    heap open;
    bool *passed; /* for each vertex, whether its ridges have been entered */
    uint32_t index;
    sample from; /* the one in hand */
} search;

/* The view from the sample in hand into a cell, to one side. */
typedef struct {
    uint32_t cell;
    bool corner, onward; /* whether in the cell's own direction */
    double along;        /* the sample's place */
    double horizon;      /* the greatest slope that stays below the ridge so far */
} view;

static inline bool offer(search *search, uint32_t index, double step, uint32_t via) {
    sample *to = &search->sampling->samples.items[index];
    double cost = search->from.cost + step;
    if (cost >= to->cost || to->done || to->ahead == INFINITY)
        return true;
    to->cost = cost;
    to->parent = search->index;
    to->via = via;
    to->descent =
        (float)((RECENT * search->from.descent + search->from.height - to->height) / (RECENT + step));
    double rest = vec_length((vec2){to->ahead, to->height - search->sampling->bounds.end_heights[1]});
    return heap_push(search->sampling->crossing->arena, &search->open, cost + search->greed * rest, index);
}

static inline double apart_of(const view *view, double along) {
    return greater(view->onward ? along - view->along : view->along - along, TINY);
}

/* About the width of a level step. */
static inline double breadth_of(const search *search, const view *view, double apart) {
    double clearance = search->from.clearance;
    return apart * (view->corner ? clearance + search->sampling->crossing->inset : 1) / clearance;
}

static inline bool offer_link(search *search, const view *view, uint32_t index, double apart) {
    const sample *from = &search->from, *to = &search->sampling->samples.items[index];
    return to->done || from->cost + fabs(to->height - from->height) >= to->cost ||
           offer(search, index, link_cost(view->corner, search->sampling->crossing->inset, from, to, apart),
                 view->cell);
}

/* Links to a spoke or a stem fan out from the level one in about equal angles. The steepest are left out: a
 * flatter link and a step along the spoke cost hardly more. */
static bool link_to_column(search *search, const view *view, row column, double along) {
    double apart = apart_of(view, along), fineness = search->sampling->fineness;
    const sample *samples = search->sampling->samples.items + column.first;
    if (column.count == 0)
        return true;
    double breadth = breadth_of(search, view, apart) / column.spacing, last = column.count - 1;
    double level = clamped(floor((search->from.height - samples[0].height) / column.spacing + 0.5), 0, last);
    double steepest = lesser(2 * breadth / fineness + 1, last);
    for (uint32_t away = 0; away <= steepest;
         away += 1 + (uint32_t)(fineness / 2 * greater(away, lesser(breadth, 1 / column.spacing)))) {
        const double targets[] = {level - away, away > 0 ? level + away : -1};
        for (size_t i = 0; i < 2; i++)
            if (targets[i] >= 0 && targets[i] <= last &&
                link_slope(view->corner, &search->from, &samples[(uint32_t)targets[i]], apart) <=
                    view->horizon &&
                !offer_link(search, view, column.first + (uint32_t)targets[i], apart))
                return false;
    }
    return true;
}

/* Looks along the ridge from its sample `first` on, and links to those in view unless `along_ridge`. */
static bool scan_ridge(search *search, view *view, row ridge, uint32_t first, bool along_ridge) {
    const sampling *sampling = search->sampling;
    row goal = sampling->rows.items[GOAL_STEM];
    size_t side = view->cell != ridge.cell;
    uint32_t stride = view->onward != side ? 1 : UINT32_MAX,
             stem = goal.cell == view->cell ? ridge.above[GOAL_STEM] : NO_INDEX;
    /* In the chart a ridge is convex, unless it is over a corner and the robot has a radius. */
    bool convex = (!view->corner || sampling->crossing->inset == 0) && stem == NO_INDEX;
    for (uint32_t i = first; i - ridge.first < ridge.count; i += stride) {
        const sample *to = &sampling->samples.items[i];
        double apart = apart_of(view, to->along[side]),
               slope = link_slope(view->corner, &search->from, to, apart);
        if (slope <= view->horizon) {
            view->horizon = slope;
            if (!along_ridge &&
                sampling->fineness * (fabs(to->height - search->from.height) - 2 * sampling->widest) <=
                    2 * breadth_of(search, view, apart) &&
                !offer_link(search, view, i, apart))
                return false;
        } else if (convex && apart > TINY) {
            break;
        }
        if (i == stem && !link_to_column(search, view, goal, goal.along))
            return false;
    }
    return true;
}

/* Links the sample in hand to the cell's borders on one side of it. */
static bool look(search *search, uint32_t cell, bool onward) {
    sampling *sampling = search->sampling;
    const voronoi *diagram = sampling->crossing->diagram;
    uint32_t top = sampling_ridge(sampling, cell),
             far = sampling_spoke(sampling, onward ? diagram->cells[cell].next : cell);
    if (top == NO_INDEX || far == NO_INDEX)
        return false;
    row own = sampling->rows.items[search->from.row], ridge = sampling->rows.items[top];
    size_t side = cell != ridge.cell;
    bool forwards = onward != side;
    uint32_t last = ridge.first + ridge.count - 1, first = forwards ? ridge.first : last;
    double length = sampling->samples.items[side ? ridge.first : last].along[side];
    if (!ridge.open[!side])
        length = voronoi_along(diagram, cell, diagram->vertices[voronoi_end_vertex(diagram, cell)].center);
    view view = {cell, site_is_corner(diagram->cells[cell].site), onward, onward ? 0 : length, INFINITY};
    if (own.kind == ROW_STEM) {
        view.along = own.along;
        first = ridge.above[START_STEM];
    } else if (own.kind == ROW_RIDGE) {
        view.along = search->from.along[side];
        first = forwards ? search->index + 1 : search->index - 1;
    }
    return scan_ridge(search, &view, ridge, first, own.kind == ROW_RIDGE) &&
           link_to_column(search, &view, sampling->rows.items[far], onward ? length : 0);
}

/* Along a row the cost is exact between two walls and on spokes, and right to the second order elsewhere. */
static bool step_along(search *search, row own) {
    for (uint32_t next = search->index - 1, side = 0; side < 2; next += 2, side++) {
        if (next - own.first >= own.count)
            continue;
        const sample *to = &search->sampling->samples.items[next];
        if (!offer(search, next,
                   vec_length((vec2){to->width - search->from.width, to->height - search->from.height}),
                   NO_INDEX))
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
        if (!offer(search, ridge.first + (cell == ridge.cell ? 0 : ridge.count - 1), 0, NO_INDEX))
            return false;
    }
    return true;
}

static bool expand_on_ridge(search *search, row own, bool stranded) {
    const voronoi *diagram = search->sampling->crossing->diagram;
    const uint32_t cells[] = {own.cell, diagram->cells[own.cell].twin},
                   ends[] = {own.first, own.first + own.count - 1};
    for (size_t i = 0; i < 2; i++)
        if ((!stranded && (!look(search, cells[i], true) || !look(search, cells[i], false))) ||
            (search->index == ends[i] && own.open[i] &&
             !pass_vertex(search, diagram->cells[cells[i]].vertex)))
            return false;
    if (search->index != own.above[GOAL_STEM])
        return true;
    row goal = search->sampling->rows.items[GOAL_STEM];
    uint32_t top = goal.first + goal.count - 1;
    return offer(search, top, fabs(search->from.height - search->sampling->samples.items[top].height),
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
    return look(search, own.cell, true) && look(search, behind, false);
}

uint32_t links_search(sampling *sampling, double greed) {
    arena *arena = sampling->crossing->arena;
    search search = {sampling, greed,
                     .passed = arena_zeroed(arena, bool, sampling->crossing->diagram->vertex_count),
                     .index = NO_INDEX};
    if (!search.passed || !landings_find(&search.landings, sampling->crossing, &sampling->bounds) ||
        !offer(&search, sampling->rows.items[START_STEM].first, 0, NO_INDEX))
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
