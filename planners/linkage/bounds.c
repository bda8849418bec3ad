/* Goals that no motion of a chain can reach. */
#include "planners/linkage/posing.h"

static bool runs_clockwise(const linkage *linkage, const double *joints) {
    return ring_area((chain){(vec2 *)joints, linkage->link_count}) < 0;
}

static bool too_far_apart(const linkage *linkage, const joint_region *a, const joint_region *b) {
    double between = 0;
    for (size_t i = a->joint < b->joint ? a->joint : b->joint; i < a->joint || i < b->joint; i++)
        between += linkage->links[i];
    between = linkage->closed ? lesser(between, linkage->length - between) : between;
    return vec_distance(a->center, b->center) > (between + a->radius + b->radius) * (1 + 2 * MOST_STRETCH);
}

bool linkage_cannot_reach(const linkage *linkage, const double *start, const target *goal) {
    if (goal->at)
        return linkage->closed && runs_clockwise(linkage, start) != runs_clockwise(linkage, goal->at);
    joint_region anchor = {linkage->anchor, joint_at(start, linkage->anchor), 1e-6 * linkage->longest};
    for (size_t i = 0; i < goal->region_count; i++) {
        if (linkage->anchored && too_far_apart(linkage, &anchor, &goal->regions[i]))
            return true;
        for (size_t j = 0; j < i; j++)
            if (too_far_apart(linkage, &goal->regions[j], &goal->regions[i]))
                return true;
    }
    return false;
}
