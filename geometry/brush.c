#include "geometry/brush.h"

bool brush_make(brush *brush, chain part, double scale, arena *arena) {
    brush->corners = (chain){arena_new(arena, vec2, part.count), part.count};
    brush->directions = arena_new(arena, vec2, part.count);
    if (!brush->corners.points || !brush->directions)
        return false;
    for (size_t i = 0; i < part.count; i++) {
        brush->corners.points[i] = vec_scale(part.points[i], -scale);
        brush->directions[i] = vec_unit(vec_sub(part.points[i], part.points[ring_next(i, part.count)]));
    }
    brush->box = chain_box(brush->corners);
    return true;
}

size_t brush_support(const brush *brush, vec2 direction, size_t near) {
    size_t count = brush->corners.count;
    for (size_t tried = 0; tried < count; tried++, near = ring_next(near, count)) {
        vec2 before = brush->directions[ring_previous(near, count)], after = brush->directions[near];
        double past_before = vec_cross(before, direction), short_of_after = vec_cross(direction, after);
        bool reached = past_before > 1e-12 || (past_before >= -1e-12 && vec_dot(before, direction) > 0);
        bool passed = short_of_after < -1e-12 || (short_of_after <= 1e-12 && vec_dot(after, direction) > 0);
        if (reached && !passed)
            break;
    }
    return near;
}

static bool stroke_covers(const brush *brush, const region_edge *edge, vec2 p, double margin) {
    vec2 a = vec_sub(p, edge->a), b = vec_sub(p, edge->b);
    if (!boxes_meet(box_of(a, b), box_grown(brush->box, margin)))
        return false;
    if (brush->corners.count < 3)
        return segments_within(a, b, brush->corners.points[0],
                               brush->corners.points[brush->corners.count - 1], margin + 1e-3);
    double enter = 0, leave = 1;
    for (size_t i = 0; i < brush->corners.count; i++) {
        vec2 corner = brush->corners.points[i], direction = brush->directions[i];
        if (!interval_narrow(vec_cross(vec_sub(a, corner), direction) - margin,
                             vec_cross(vec_sub(b, corner), direction) - margin, &enter, &leave))
            return false;
    }
    return true;
}

bool brush_covers(const brush *brush, const region_edge *edge, vec2 a, vec2 b, double margin) {
    return stroke_covers(brush, edge, b, margin) && stroke_covers(brush, edge, a, margin);
}

const region_edge *brush_find_cover(const brush *brush, const region *region, vec2 a, vec2 b, double margin) {
    box2 box = box_grown(brush->box, margin + 1);
    vec2 center = vec_sub(a, box_center(box));
    box_search search;
    box_search_start(&search, &region->tree, center, center, vec_scale(box_size(box), 0.5));
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;)
        if (brush_covers(brush, &region->edges.items[i], a, b, margin))
            return &region->edges.items[i];
    return NULL;
}
