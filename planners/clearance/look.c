/* The links from one sample through one cell. */
#include "planners/clearance/link.h"
#include "planners/clearance/search.h"

/* Stands in for no distance along a cell, so that slopes keep their order. */
#define TINY 1e-12

/* The view from the sample in hand into a cell, to one side. */
typedef struct {
    uint32_t cell;
    bool corner, onward; /* whether in the cell's own direction */
    double along;        /* the sample's place */
    double horizon;      /* the greatest slope that stays below the ridge so far */
} view;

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
    double inset = search->sampling->crossing->inset, rise = fabs(to->height - from->height);
    if (to->done)
        return true;
    if (rise <= search->sampling->widest && breadth_of(search, view, apart) < NARROWEST)
        return search_offer_short(search, index,
                                  view->corner ? (headway){(float)apart, (float)(apart * inset)}
                                               : (headway){0, (float)apart});
    return from->cost + rise >= to->cost ||
           search_offer(search, index, link_cost(view->corner, inset, from, to, apart), view->cell);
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

bool search_look(search *search, uint32_t cell, bool onward) {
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
