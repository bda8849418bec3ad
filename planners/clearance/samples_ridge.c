/* The samples on a ridge: at its ends, above the stems, at the heights that spokes have, and between those
 * by width. A path that joins a ridge from a spoke or a stem does so within a small width of it, so further
 * off the samples thin out, and a corridor of any length has few. */
#include "planners/clearance/samples.h"

/* The width from a spoke or a stem beyond which the spacing doubles with each sample. */
#define JOINING 2

/* The spacing of heights below the floor, where a ridge is only followed. */
#define SPARSE 0.5

enum { MOST_HALVINGS = 48 };

typedef struct {
    sampling *sampling;
    ridge ridge;
    row row;
    double floor;
    double stops[4],
        widths[4]; /* the shares of its ends and of the stems' tops, in order, and their widths */
    size_t stop_count;
    double goal_width; /* of the top of the goal's stem, or infinite */
    double ahead[2];   /* at its ends */
} laying;

static double width_to(const laying *laying, double share) {
    return ridge_width(&laying->ridge, laying->stops[0], share, laying->sampling->crossing->inset);
}

static bool add_sample(laying *laying, double share, double width) {
    sampling *sampling = laying->sampling;
    const crossing *crossing = sampling->crossing;
    const voronoi *diagram = crossing->diagram;
    disc room = ridge_at(&laying->ridge, share);
    double clearance = greater(room.radius, crossing->pad) - crossing->inset;
    double by_ends =
        lesser(laying->ahead[0] + width, laying->ahead[1] + laying->widths[laying->stop_count - 1] - width);
    sample made = {log(clearance),
                   clearance,
                   share,
                   {voronoi_along(diagram, laying->row.cell, room.center),
                    voronoi_along(diagram, diagram->cells[laying->row.cell].twin, room.center)},
                   INFINITY,
                   lesser(by_ends, fabs(width - laying->goal_width)),
                   width,
                   (uint32_t)sampling->rows.count};
    return budget_ok_every(crossing->arena->budget, 1024, sampling->samples.count) &&
           array_push(crossing->arena, &sampling->samples, made);
}

static double spacing_within(const laying *laying, double first, double last) {
    double away = INFINITY;
    for (size_t i = 0; i < laying->stop_count; i++)
        away = lesser(away, greater(first - laying->widths[i], laying->widths[i] - last));
    const sampling *sampling = laying->sampling;
    return greater(clamped(sampling->fineness * away / 2, laying->row.spacing, sampling->widest),
                   away - JOINING);
}

/* Adds the samples after the last one, up to the given place. */
static bool fill_by_width(laying *laying, double share, double width, int halvings) {
    const sample *last = &laying->sampling->samples.items[laying->sampling->samples.count - 1];
    if (halvings == 0 || width - last->width <= spacing_within(laying, last->width, width))
        return add_sample(laying, share, width);
    double middle = (last->share + share) / 2;
    return fill_by_width(laying, middle, width_to(laying, middle), halvings - 1) &&
           fill_by_width(laying, share, width, halvings - 1);
}

static double next_height(const laying *laying, double height, bool rising) {
    double spacing = (rising ? height + SPARSE : height) < laying->floor ? SPARSE : laying->row.spacing;
    return spacing * (rising ? floor(height / spacing) + 1 : ceil(height / spacing) - 1);
}

static bool fill_to_stop(laying *laying, size_t stop) {
    const crossing *crossing = laying->sampling->crossing;
    double from = laying->stops[stop - 1], to = laying->stops[stop];
    double height = height_of(crossing, greater(ridge_at(&laying->ridge, from).radius, crossing->pad));
    double last = height_of(crossing, greater(ridge_at(&laying->ridge, to).radius, crossing->pad));
    bool rising = last > height;
    while (height = next_height(laying, height, rising), rising ? height < last : height > last) {
        double share = clamped(ridge_share_at(&laying->ridge, exp(height) + crossing->inset), from, to);
        if (!fill_by_width(laying, share, width_to(laying, share), MOST_HALVINGS))
            return false;
    }
    return fill_by_width(laying, to, laying->widths[stop], MOST_HALVINGS);
}

/* The share above an end, or NaN if that is on another ridge. */
static double share_above(const laying *laying, size_t end) {
    const crossing *crossing = laying->sampling->crossing;
    const berth *berth = &crossing->berths[end];
    if (berth->cell == laying->row.cell)
        return berth->share;
    return crossing->diagram->cells[berth->cell].twin == laying->row.cell ? 1 - berth->share : NAN;
}

static void read_bounds(laying *laying) {
    const sampling *sampling = laying->sampling;
    const voronoi *diagram = sampling->crossing->diagram;
    const uint32_t cells[] = {laying->row.cell, diagram->cells[laying->row.cell].twin};
    laying->floor = laying->goal_width = INFINITY;
    laying->row.spacing = sampling->widest;
    for (size_t end = 0; end < 2; end++) {
        uint32_t vertex = diagram->cells[cells[end]].vertex;
        laying->row.open[end] = diagram->vertices[vertex].radius > sampling->crossing->pad;
        laying->ahead[end] = sampling->bounds.to_goal[vertex];
        laying->floor = lesser(laying->floor, sampling->bounds.floors[vertex]);
        if (!isnan(share_above(laying, end)))
            laying->floor = lesser(laying->floor, height_above(sampling->crossing, end));
        if (laying->row.open[end])
            laying->row.spacing = lesser(laying->row.spacing,
                                         lesser(spoke_spacing(sampling, cells[end]),
                                                spoke_spacing(sampling, diagram->cells[cells[!end]].next)));
    }
    const disc *ends = laying->ridge.ends;
    double bulge =
        laying->ridge.kind == RIDGE_PARABOLA ? vec_distance(ends[0].center, ends[1].center) / 4 : 0;
    laying->floor = bounds_floor(&sampling->bounds, sampling->crossing, laying->floor, ends[0].center,
                                 ends[1].center, bulge);
}

/* A ridge that falls to where the robot does not fit is cut off at the floor. Gives each stem's stop, or 0.
 */
static void list_stops(laying *laying, size_t stem_stops[2]) {
    const crossing *crossing = laying->sampling->crossing;
    double cut = ridge_share_at(
        &laying->ridge, greater(exp(laying->floor - laying->row.spacing) + crossing->inset, crossing->pad));
    double first = laying->row.open[0] ? 0 : cut, last = laying->row.open[1] ? 1 : cut;
    const double shares[] = {share_above(laying, 0), share_above(laying, 1)};
    laying->stops[laying->stop_count++] = first;
    for (size_t i = 0, end = shares[1] < shares[0]; i < 2; i++, end = !end) {
        stem_stops[end] = isnan(shares[end]) ? 0 : laying->stop_count;
        if (stem_stops[end])
            laying->stops[laying->stop_count++] = clamped(shares[end], first, last);
    }
    laying->stops[laying->stop_count++] = last;
    for (size_t i = 1; i < laying->stop_count; i++)
        laying->widths[i] = width_to(laying, laying->stops[i]);
    laying->goal_width = stem_stops[GOAL_STEM] ? laying->widths[stem_stops[GOAL_STEM]] : INFINITY;
}

uint32_t sampling_ridge(sampling *sampling, uint32_t cell) {
    if (sampling->ridges[cell])
        return sampling->ridges[cell];
    const voronoi *diagram = sampling->crossing->diagram;
    uint32_t twin = diagram->cells[cell].twin, lower = cell < twin ? cell : twin;
    laying laying = {sampling,
                     ridge_of(diagram, lower),
                     {ROW_RIDGE, lower, (uint32_t)sampling->samples.count, .above = {NO_INDEX, NO_INDEX}}};
    size_t stem_stops[2];
    read_bounds(&laying);
    list_stops(&laying, stem_stops);
    if (!add_sample(&laying, laying.stops[0], 0))
        return NO_INDEX;
    for (size_t stop = 1; stop < laying.stop_count; stop++) {
        if (!fill_to_stop(&laying, stop))
            return NO_INDEX;
        for (size_t end = 0; end < 2; end++)
            if (stem_stops[end] == stop)
                laying.row.above[end] = (uint32_t)sampling->samples.count - 1;
    }
    laying.row.count = (uint32_t)sampling->samples.count - laying.row.first;
    sampling->ridges[cell] = sampling->ridges[twin] = (uint32_t)sampling->rows.count;
    return array_push(sampling->crossing->arena, &sampling->rows, laying.row) ? sampling->ridges[cell]
                                                                              : NO_INDEX;
}
