/* The samples on spokes and stems. */
#include "planners/clearance/samples.h"

static double power_below(double value) {
    return ldexp(1, ilogb(value));
}

/* Of the part of the cell next to one of its spokes whose ridge has at least half that spoke's clearance. */
static double width_beside(const crossing *crossing, uint32_t cell, size_t end) {
    ridge ridge = ridge_of(crossing->diagram, cell);
    double half = (ridge.ends[end].radius + crossing->inset) / 2;
    double far = ridge.ends[!end].radius < half ? ridge_share_at(&ridge, half) : (double)!end;
    return ridge_width(&ridge, (double)end, far, crossing->inset);
}

double spoke_spacing(const sampling *sampling, uint32_t cell) {
    const crossing *crossing = sampling->crossing;
    double before = width_beside(crossing, crossing->diagram->cells[cell].previous, 1),
           after = width_beside(crossing, cell, 0);
    double narrow = lesser(before, after), wide = lesser(greater(before, after), WIDEST);
    /* A sliver beside a wide cell can be crossed on the level, at less loss than the wide one has anyway. */
    bool negligible = 0.4 * narrow < sampling->fineness * sampling->fineness / 8 * wide;
    return power_below(sampling->fineness * clamped(negligible ? wide : narrow, NARROWEST, WIDEST));
}

/* From `lowest` up to below `top`. */
static bool add_column(sampling *sampling, row column, double lowest, double top, double ahead) {
    arena *arena = sampling->crossing->arena;
    column.first = (uint32_t)sampling->samples.count;
    column.count = (uint32_t)greater(ceil((top - lowest) / column.spacing), column.kind == ROW_STEM);
    if (!array_reserve(arena, &sampling->samples, column.count))
        return false;
    double clearance = exp(lowest), growth = exp(column.spacing);
    for (uint32_t i = 0; i < column.count; i++, clearance *= growth)
        sampling->samples.items[sampling->samples.count++] =
            (sample){lowest + i * column.spacing, clearance, .cost = INFINITY, .ahead = ahead,
                     .row = (uint32_t)sampling->rows.count};
    return array_push(arena, &sampling->rows, column);
}

uint32_t sampling_spoke(sampling *sampling, uint32_t cell) {
    if (sampling->spokes[cell])
        return sampling->spokes[cell];
    const crossing *crossing = sampling->crossing;
    uint32_t vertex = crossing->diagram->cells[cell].vertex;
    row spoke = {ROW_SPOKE, cell, .spacing = 1};
    double lowest = 0, top = 0, ahead = sampling->bounds.to_goal[vertex];
    if (ahead < INFINITY) {
        vec2 tip = crossing->diagram->vertices[vertex].center;
        double least =
            bounds_floor(&sampling->bounds, crossing, sampling->bounds.floors[vertex],
                         voronoi_foot(crossing->diagram, crossing->diagram->cells[cell].site, tip), tip, 0);
        spoke.spacing = spoke_spacing(sampling, cell);
        lowest = spoke.spacing * greater(floor(least / spoke.spacing),
                                         ceil(height_of(crossing, crossing->pad) / spoke.spacing));
        top = height_of(crossing, crossing->diagram->vertices[vertex].radius);
    }
    sampling->spokes[cell] = (uint32_t)sampling->rows.count;
    return add_column(sampling, spoke, lowest, top, ahead) ? sampling->spokes[cell] : NO_INDEX;
}

static bool add_stem(sampling *sampling, size_t end) {
    const crossing *crossing = sampling->crossing;
    const berth *berth = &crossing->berths[end];
    ridge ridge = ridge_of(crossing->diagram, berth->cell);
    disc top = ridge_at(&ridge, berth->share);
    row stem = {ROW_STEM, berth->cell, .spacing = sampling->widest,
                .along = voronoi_along(crossing->diagram, berth->cell, top.center)};
    return add_column(sampling, stem, sampling->bounds.end_heights[end], height_of(crossing, top.radius), 0);
}

bool sampling_open(sampling *made, const crossing *crossing, double epsilon) {
    uint32_t cells = crossing->diagram->cell_count;
    double fineness = lesser(2 * sqrt(epsilon), 1);
    *made = (sampling){crossing,
                       .fineness = fineness,
                       .widest = power_below(fineness * WIDEST),
                       .longest = lesser(fineness, 0.4),
                       .spokes = arena_zeroed(crossing->arena, uint32_t, cells),
                       .ridges = arena_zeroed(crossing->arena, uint32_t, cells)};
    return made->spokes && made->ridges && bounds_find(&made->bounds, crossing, epsilon / 4) &&
           add_stem(made, START_STEM) && add_stem(made, GOAL_STEM);
}

vec2 sampling_position(const sampling *sampling, uint32_t index) {
    const crossing *crossing = sampling->crossing;
    const sample *sample = &sampling->samples.items[index];
    const row *row = &sampling->rows.items[sample->row];
    ridge ridge = ridge_of(crossing->diagram, row->cell);
    if (row->kind == ROW_RIDGE)
        return ridge_at(&ridge, sample->share).center;
    disc top = ridge_at(&ridge, row->kind == ROW_STEM ? crossing->berths[sample->row].share : 0);
    vec2 foot = voronoi_foot(crossing->diagram, crossing->diagram->cells[row->cell].site, top.center);
    return vec_lerp(foot, top.center, (sample->clearance + crossing->inset) / top.radius);
}
