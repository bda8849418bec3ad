#include "geometry/body.h"

static bool make_part(body_part *part, chain corners, arena *arena) {
    *part = (body_part){corners, arena_new(arena, vec2, corners.count), .depth = INFINITY};
    if (!corners.points || !part->normals)
        return false;
    for (size_t i = 0; i < corners.count; i++) {
        part->normals[i] =
            vec_right(vec_unit(vec_sub(corners.points[ring_next(i, corners.count)], corners.points[i])));
        part->center = vec_step(part->center, corners.points[i], 1.0 / (double)corners.count);
    }
    for (size_t i = 0; i < corners.count; i++)
        part->depth =
            lesser(part->depth, vec_dot(vec_sub(corners.points[i], part->center), part->normals[i]));
    return true;
}

/* The tip of the tallest isosceles triangle on the right of a seam that stays within the outline. A side
 * that enters such a triangle has a corner in it, or crosses its axis. */
static vec2 kite_tip(chain outline, vec2 a, vec2 b) {
    vec2 middle = vec_lerp(a, b, 0.5), along = vec_unit(vec_sub(b, a)), up = vec_right(along);
    double half = vec_distance(a, b) / 2, height = half;
    for (size_t i = 0; i < outline.count; i++) {
        vec2 corner = outline.points[i], p = vec_sub(corner, middle);
        vec2 q = vec_sub(outline.points[ring_next(i, outline.count)], middle);
        double p_along = vec_dot(p, along), q_along = vec_dot(q, along);
        if (!vec_equal(corner, a) && !vec_equal(corner, b) && fabs(p_along) < half && vec_dot(p, up) > 0)
            height = lesser(height, vec_dot(p, up) / (1 - fabs(p_along) / half));
        double crossing =
            p_along * q_along < 0 ? vec_dot(vec_lerp(p, q, p_along / (p_along - q_along)), up) : 0;
        height = crossing > 0 ? lesser(height, crossing) : height;
    }
    return vec_step(middle, up, height);
}

static bool make_kite(body_part *kite, chain outline, vec2 a, vec2 b, arena *arena) {
    vec2 corners[] = {a, kite_tip(outline, a, b), b, kite_tip(outline, b, a)};
    return make_part(kite, convex_hull(corners, COUNT_OF(corners), arena), arena);
}

bool body_polygon(body *result, chain outline, double pad, arena *arena) {
    chain_array parts;
    vec2_array seams;
    if (!convex_parts(outline, &parts, &seams, arena))
        return false;
    *result = (body){pad,         outline,         arena_new(arena, body_part, parts.count + seams.count / 2),
                     parts.count, seams.count / 2, .core = outline.points[0]};
    if (!result->parts)
        return false;
    for (size_t i = 0; i < parts.count; i++) {
        if (!make_part(&result->parts[i], parts.items[i], arena))
            return false;
        if (result->parts[i].depth >= result->core_depth) {
            result->core = result->parts[i].center;
            result->core_depth = result->parts[i].depth;
        }
    }
    for (size_t i = 0; i < result->kite_count; i++)
        if (!make_kite(&result->parts[parts.count + i], outline, seams.items[2 * i], seams.items[2 * i + 1],
                       arena))
            return false;
    for (size_t i = 0; i < outline.count; i++)
        result->reach = greater(result->reach, vec_length(outline.points[i]));
    return true;
}

bool body_cover(const body *body, double arc_tolerance, chain_array *cover, arena *arena) {
    *cover = (chain_array){0};
    chain disc = convex_disc(body->pad, arc_tolerance, arena);
    if (!disc.points)
        return false;
    if (body_is_round(body))
        return array_push(arena, cover, disc);
    for (size_t i = 0; i < body->part_count; i++) {
        chain grown = convex_sum(body->parts[i].corners, disc, arena);
        if (!grown.points || !array_push(arena, cover, grown))
            return false;
    }
    return true;
}
