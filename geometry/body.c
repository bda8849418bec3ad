#include "geometry/body.h"

static bool make_part(body_part *part, chain corners, arena *arena) {
    *part = (body_part){corners, arena_new(arena, vec2, corners.count)};
    for (size_t i = 0; part->normals && i < corners.count; i++)
        part->normals[i] =
            vec_right(vec_unit(vec_sub(corners.points[ring_next(i, corners.count)], corners.points[i])));
    return part->normals != NULL;
}

static void consider_core(body *body, const body_part *part) {
    vec2 center = {0, 0};
    for (size_t i = 0; i < part->corners.count; i++)
        center = vec_step(center, part->corners.points[i], 1.0 / (double)part->corners.count);
    double depth = INFINITY;
    for (size_t i = 0; i < part->corners.count; i++)
        depth = lesser(depth, vec_dot(vec_sub(part->corners.points[i], center), part->normals[i]));
    if (depth >= body->core_depth) {
        body->core = center;
        body->core_depth = depth;
    }
}

bool body_polygon(body *result, chain outline, double pad, arena *arena) {
    chain_array parts;
    if (!convex_parts(outline, &parts, arena))
        return false;
    *result = (body){pad, outline, arena_new(arena, body_part, parts.count), parts.count,
                     .core = outline.points[0]};
    if (!result->parts)
        return false;
    for (size_t i = 0; i < parts.count; i++) {
        if (!make_part(&result->parts[i], parts.items[i], arena))
            return false;
        consider_core(result, &result->parts[i]);
    }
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
