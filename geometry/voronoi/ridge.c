#include "geometry/voronoi/ridge.h"

static void fit_corners(ridge *ridge, vec2 a, vec2 b) {
    ridge->kind = RIDGE_OF_CORNERS;
    ridge->gap = vec_distance(a, b) / 2;
    for (size_t i = 0; i < 2; i++)
        ridge->offsets[i] = vec_side(a, b, ridge->ends[i].center) / (2 * ridge->gap);
}

static void fit_parabola(ridge *ridge, const voronoi_wall *wall, point corner) {
    double gap = (double)orient(wall->a, wall->b, corner) / point_distance(wall->a, wall->b);
    if (gap <= 0)
        return;
    ridge->kind = RIDGE_PARABOLA;
    ridge->gap = gap;
    ridge->axis = wall_direction(wall);
    ridge->origin = vec_step(point_vec(corner), vec_right(ridge->axis), gap);
    for (size_t i = 0; i < 2; i++) {
        disc end = ridge->ends[i];
        double offset = vec_dot(vec_sub(end.center, ridge->origin), ridge->axis);
        /* Where it is steep, the radius tells the offset more exactly than the position does. */
        ridge->offsets[i] =
            end.radius > 2 * gap ? copysign(sqrt(gap * (2 * end.radius - gap)), offset) : offset;
    }
}

ridge ridge_between(const voronoi *diagram, uint32_t site, uint32_t other, disc start, disc end) {
    ridge made = {RIDGE_OF_WALLS, {start, end}};
    const voronoi_wall *own = &diagram->walls[site / 2], *facing = &diagram->walls[other / 2];
    if (site_is_corner(site) && site_is_corner(other))
        fit_corners(&made, point_vec(own->a), point_vec(facing->a));
    else if (site_is_corner(site))
        fit_parabola(&made, facing, own->a);
    else if (site_is_corner(other))
        fit_parabola(&made, own, facing->a);
    return made;
}

ridge ridge_of(const voronoi *diagram, uint32_t cell) {
    const voronoi_cell *own = &diagram->cells[cell], *twin = &diagram->cells[own->twin];
    return ridge_between(diagram, own->site, twin->site, diagram->vertices[own->vertex],
                         diagram->vertices[twin->vertex]);
}

static double offset_at(const ridge *ridge, double share) {
    return ridge->offsets[0] + share * (ridge->offsets[1] - ridge->offsets[0]);
}

disc ridge_at(const ridge *ridge, double share) {
    const disc *ends = ridge->ends;
    if (share <= 0 || share >= 1)
        return ends[share >= 1];
    double offset = offset_at(ridge, share), square = offset * offset + ridge->gap * ridge->gap;
    if (ridge->kind == RIDGE_PARABOLA) {
        double radius = square / (2 * ridge->gap);
        return (disc){vec_step(vec_step(ridge->origin, ridge->axis, offset), vec_right(ridge->axis), -radius),
                      radius};
    }
    return (disc){vec_lerp(ends[0].center, ends[1].center, share),
                  ridge->kind == RIDGE_OF_CORNERS
                      ? sqrt(square)
                      : ends[0].radius + share * (ends[1].radius - ends[0].radius)};
}

double ridge_apex(const ridge *ridge) {
    double first = ridge->offsets[0], last = ridge->offsets[1];
    return first * last < 0 && lesser(fabs(first), fabs(last)) > 1e-6 * ridge->gap ? first / (first - last)
                                                                                   : 0;
}

/* From the apex of a parabola whose gap is 1. */
static double arc_length(double offset) {
    return (offset * sqrt(1 + offset * offset) + asinh(offset)) / 2;
}

double ridge_length(const ridge *ridge) {
    if (ridge->kind != RIDGE_PARABOLA)
        return vec_distance(ridge->ends[0].center, ridge->ends[1].center);
    return ridge->gap *
           fabs(arc_length(ridge->offsets[1] / ridge->gap) - arc_length(ridge->offsets[0] / ridge->gap));
}

double ridge_share_at(const ridge *ridge, double radius) {
    double first = ridge->ends[0].radius, last = ridge->ends[1].radius, gap = ridge->gap;
    if (radius >= greater(first, last))
        return ridge_rises(ridge);
    if (radius <= lesser(first, last))
        return !ridge_rises(ridge);
    if (ridge->kind == RIDGE_OF_WALLS || ridge->offsets[0] == ridge->offsets[1])
        return (radius - first) / (last - first);
    double square =
        ridge->kind == RIDGE_PARABOLA ? gap * (2 * radius - gap) : (radius - gap) * (radius + gap);
    double offset = copysign(sqrt(greater(square, 0)), ridge->offsets[0] + ridge->offsets[1]);
    return clamped((offset - ridge->offsets[0]) / (ridge->offsets[1] - ridge->offsets[0]), 0, 1);
}

double ridge_slope(const ridge *ridge, double share) {
    double offset = offset_at(ridge, share);
    return fabs(offset) / vec_length((vec2){offset, ridge->gap});
}

/* The integral of 1 / (x^2 + c) between two numbers, on one side of 0 and of any pole. */
static double inverse_square_integral(double a, double b, double c) {
    double below = a * b + c, root = sqrt(fabs(c));
    if (below <= 0)
        return 0;
    double plain = fabs(b - a) / below, scaled = root * plain;
    return scaled < 1e-4 ? plain : (c > 0 ? atan(scaled) : atanh(lesser(scaled, 1 - 1e-15))) / root;
}

double ridge_width(const ridge *ridge, double from, double to, double inset) {
    double gap = ridge->gap, a = offset_at(ridge, from), b = offset_at(ridge, to);
    if (ridge->kind == RIDGE_PARABOLA)
        return 2 * gap * inverse_square_integral(a, b, gap * (gap - 2 * inset));
    disc first = ridge_at(ridge, from), last = ridge_at(ridge, to);
    if (ridge->kind == RIDGE_OF_CORNERS) /* in terms of the tangent of half the angle at a corner */
        return 2 * gap / (gap + inset) *
               inverse_square_integral(a / (first.radius + gap), b / (last.radius + gap),
                                       (gap - inset) / (gap + inset));
    double length = vec_distance(first.center, last.center), rise = last.radius - first.radius;
    double headway = sqrt(greater(length * length - rise * rise, 0)), growth = rise / (first.radius - inset);
    return headway / (first.radius - inset) * (fabs(growth) < 1e-9 ? 1 : log1p(growth) / growth);
}
