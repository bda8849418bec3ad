#include "planners/linkage/stance.h"

#include "planners/linkage/outline.h"

static bool folds(vec2 before, vec2 joint, vec2 after, double gap) {
    return vec_dot(vec_sub(before, joint), vec_sub(after, joint)) > 0 &&
           lesser(segment_gap2(joint, before, after), segment_gap2(joint, after, before)) < gap * gap;
}

LANES_INLINE bool is_tangled(const linkage *linkage, const outline *outline, const double *joints,
                             double gap) {
    for (size_t i = 0; i < linkage->link_count; i++) {
        size_t end = link_end(linkage, i);
        vec2 a = joint_at(joints, i), b = joint_at(joints, end);
        box2 box = box_grown(box_union(outline->joints[i], outline->joints[end]), gap + 2 * outline->blur);
        uint64_t near = box_set_meeting(&outline->links, box) & ((UINT64_C(1) << i) - 1) &
                        ~(links_at(linkage, i) | links_at(linkage, end));
        if (end < linkage->link_count && folds(a, b, joint_at(joints, link_end(linkage, end)), gap))
            return true;
        while (near) {
            size_t other = take_bit(&near);
            if (segments_within(a, b, joint_at(joints, other), joint_at(joints, other + 1), gap))
                return true;
        }
    }
    return false;
}

bool linkage_is_tangled(const linkage *linkage, const double *joints, double gap) {
    outline outline;
    outline_step(&outline, linkage, joints, joints);
    return is_tangled(linkage, &outline, joints, gap);
}

/* Whether the link surely overlaps an edge that it is within `keep` + `margin` of. */
static bool overlaps(vec2 a, vec2 b, const region_edge *edge, double keep, double margin) {
    if (keep > 2 * margin)
        return segments_within(a, b, edge->a, edge->b, keep - margin);
    double sides[] = {vec_side(a, b, edge->a), vec_side(a, b, edge->b), vec_side(edge->a, edge->b, a),
                      vec_side(edge->a, edge->b, b)};
    return sides[0] * sides[1] < 0 && sides[2] * sides[3] < 0 &&
           lesser(fabs(sides[0]), fabs(sides[1])) > margin * vec_distance(a, b) &&
           lesser(fabs(sides[2]), fabs(sides[3])) > margin * vec_distance(edge->a, edge->b);
}

/* STANCE_CLOSE stands for doubt here. */
LANES_INLINE stance guess_stance_lanes(const terrain *terrain, const robot *robot, const double *joints) {
    const linkage *linkage = &robot->linkage;
    outline outline;
    outline_step(&outline, linkage, joints, joints);
    double margin = 8 * outline.blur + 4 * terrain->slack;
    stance found = STANCE_CLEAR;
    terrain_search search;
    outline_search(&outline, terrain, robot->clearance + margin, &search);
    for (const region_edge *edge; (edge = terrain_search_next(&search));)
        for (uint64_t near = outline_near_edge(&outline, edge, robot->clearance + margin); near;) {
            size_t link = take_bit(&near);
            vec2 a = joint_at(joints, link), b = joint_at(joints, link_end(linkage, link));
            double keep = robot->clearance + edge->radius;
            if (!segments_within(a, b, edge->a, edge->b, keep + margin))
                continue;
            if (overlaps(a, b, edge, keep, margin))
                return STANCE_BLOCKED;
            found = STANCE_CLOSE;
        }
    if (is_tangled(linkage, &outline, joints, 8 * outline.blur))
        return linkage_is_tangled(linkage, joints, linkage_self_gap(linkage)) ? STANCE_BLOCKED : STANCE_CLOSE;
    return found == STANCE_CLEAR && terrain_enclosing_layer(terrain, outline.origin) ? STANCE_BLOCKED : found;
}

LANES_KERNEL(stance, guess_stance, (const terrain *terrain, const robot *robot, const double *joints),
             (terrain, robot, joints))

stance stance_of(const terrain *terrain, const robot *robot, const double *joints, arena *scratch) {
    stance guess = guess_stance(terrain, robot, joints);
    return guess == STANCE_CLOSE &&
                   linkage_steps.sweep(terrain, robot, joints, 1, scratch).owner != OWNER_NONE
               ? STANCE_BLOCKED
               : guess;
}
