/* A polygon is made of lines that support the sweep, so it covers the sweep whichever lines are chosen and
 * wherever the pivot lies. They are chosen by the sandwich algorithm with the chord rule (Rote, 1992). */
#include "geometry/slice.h"

enum { DEEPEST = 8 };

typedef struct {
    chain corners;
    double pad, tolerance;
    vec2 half_turn; /* the cosine and sine of the half width */
    ARRAY(vec2) found;
    arena *arena;
} sandwich;

typedef struct {
    vec2 normal, touch;
} support;

/* A corner draws an arc, which reaches furthest where it crosses the normal, or else at an end. */
static vec2 furthest_on_arc(vec2 corner, vec2 half_turn, vec2 normal) {
    double radius = vec_length(corner);
    if (vec_dot(corner, normal) >= radius * half_turn.x)
        return vec_scale(normal, radius);
    return vec_turn(corner, (vec2){half_turn.x, copysign(half_turn.y, vec_cross(corner, normal))});
}

static support support_along(const sandwich *sandwich, vec2 normal) {
    vec2 best = furthest_on_arc(sandwich->corners.points[0], sandwich->half_turn, normal);
    for (size_t i = 1; i < sandwich->corners.count; i++) {
        vec2 touch = furthest_on_arc(sandwich->corners.points[i], sandwich->half_turn, normal);
        best = vec_dot(touch, normal) > vec_dot(best, normal) ? touch : best;
    }
    return (support){normal, vec_step(best, normal, sandwich->pad)};
}

/* Adds the corners between two lines, of which the second is at most a quarter turn on from the first. */
static bool add_corners(sandwich *sandwich, support first, support second, int depth) {
    vec2 chord = vec_sub(second.touch, first.touch), along = vec_scale(vec_right(first.normal), -1);
    vec2 meeting =
        vec_step(first.touch, along, vec_dot(chord, second.normal) / vec_dot(along, second.normal));
    support between = support_along(sandwich, vec_right(vec_unit(chord)));
    bool distinct =
        vec_cross(first.normal, between.normal) > 1e-4 && vec_cross(between.normal, second.normal) > 1e-4;
    if (depth == DEEPEST || !distinct ||
        vec_dot(vec_sub(meeting, between.touch), between.normal) <= sandwich->tolerance)
        return array_push(sandwich->arena, &sandwich->found, meeting);
    return add_corners(sandwich, first, between, depth + 1) &&
           add_corners(sandwich, between, second, depth + 1);
}

/* Rounding splits the corner where three lines meet. */
static void drop_repeats(sandwich *sandwich) {
    vec2 *corners = sandwich->found.items;
    size_t kept = 1;
    for (size_t i = 1; i < sandwich->found.count; i++)
        if (lesser(vec_distance(corners[i], corners[kept - 1]), vec_distance(corners[i], corners[0])) >
            1e-8 * sandwich->tolerance)
            corners[kept++] = corners[i];
    sandwich->found.count = kept;
}

bool slice_cover(const body *body, double middle, double half_width, double tolerance, chain_array *cover,
                 arena *arena) {
    static const vec2 axes[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    sandwich sandwich = {
        .pad = body->pad, .tolerance = tolerance, .half_turn = vec_heading(half_width), .arena = arena};
    vec2 turn = vec_heading(middle);
    *cover = (chain_array){0};
    for (size_t part = 0; part < body->part_count; part++) {
        sandwich.corners = body->parts[part].corners;
        sandwich.found.count = 0;
        for (size_t i = 0; i < COUNT_OF(axes); i++)
            if (!add_corners(&sandwich, support_along(&sandwich, axes[i]),
                             support_along(&sandwich, axes[ring_next(i, COUNT_OF(axes))]), 0))
                return false;
        drop_repeats(&sandwich);
        chain hull = convex_hull(sandwich.found.items, sandwich.found.count, arena);
        if (!hull.points || !array_push(arena, cover, hull))
            return false;
        for (size_t i = 0; i < hull.count; i++)
            hull.points[i] = vec_turn(hull.points[i], turn);
    }
    return true;
}
