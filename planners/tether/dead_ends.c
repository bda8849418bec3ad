#include "planners/tether/dead_ends.h"

/* It keeps the test cheap where the robot is wide and the triangles are slim. */
enum { MOST_SIDES_BACK = 64 };

/* Lengths that are summed in another order may differ by rounding. */
static double most_cable(const tether_range *range) {
    return range->limit + 1;
}

static bool judge_base(dead_ends *found, site goal) {
    const tether_range *range = &found->reel->map->range;
    const foothold *base = &range->base;
    sight sight = {0};
    portal_array portals = {0};
    if (!find_portals(&range->cable, base->site, &sight, &portals, found->reel->end.arena))
        return false;
    double least = sight_between(&range->cable.mesh, base->site, goal.at)
                       ? point_distance(base->site.at, goal.at)
                       : INFINITY;
    for (size_t i = 0; i < portals.count; i++)
        least = lesser(least, portals.items[i].distance + found->guide.rest[portals.items[i].node]);
    found->everywhere = base->stub + least > most_cable(range);
    return true;
}

bool dead_ends_find(dead_ends *found, const reel *reel, uint32_t start_lift, site goal, tether_guide robots) {
    const tether_range *range = &reel->map->range;
    arena *arena = reel->end.arena;
    *found = (dead_ends){reel, robots};
    for (uint32_t i = start_lift; i != ROOT_LIFT; i = lift_parent(&reel->tree.all.items[i]))
        if (!array_push(arena, &found->lineage, i))
            return false;
    return array_push(arena, &found->lineage, ROOT_LIFT) &&
           (range->for_point || tether_guide_make(&found->guide, &range->cable, goal, range->base.site.at,
                                                  most_cable(range), arena)) &&
           judge_base(found, goal);
}

static bool leads_to_start(const dead_ends *dead_ends, uint32_t lift) {
    const uint32_t *first = dead_ends->lineage.items;
    for (size_t count = dead_ends->lineage.count; count > 1; count -= count / 2)
        first += count / 2 * (first[count / 2 - 1] > lift);
    return *first == lift;
}

static bool is_too_far(const dead_ends *dead_ends, uint32_t fork) {
    const tether_range *range = &dead_ends->reel->map->range;
    const lift *bend = &dead_ends->reel->tree.all.items[fork];
    uint32_t corner =
        fork == ROOT_LIFT ? NO_INDEX : range->cable.graph.corner_at[lift_point(bend, &range->cable.mesh)];
    if (corner == NO_INDEX)
        return false;
    const double *rest = &dead_ends->guide.rest[2 * (size_t)corner];
    return bend->length + lesser(rest[0], rest[1]) > most_cable(range);
}

bool is_dead_end(const dead_ends *dead_ends, uint32_t within, point at) {
    const lift *all = dead_ends->reel->tree.all.items;
    double stray = dead_ends->reel->map->range.stray;
    for (int back = 0; back < MOST_SIDES_BACK && is_too_far(dead_ends, all[within].fork); back++) {
        const lift *lift = &all[within];
        if (segment_gap2(point_vec(all[lift->left].at), point_vec(all[lift->right].at), point_vec(at)) >
            stray * stray)
            return !leads_to_start(dead_ends, within);
        within = lift_parent(lift);
    }
    return false;
}
