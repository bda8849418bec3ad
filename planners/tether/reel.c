#include "planners/tether/reel.h"

bool reel_open(reel *result, const tether_map *map, const terrain *terrain, arena *arena) {
    const tether_range *range = &map->range;
    *result = (reel){map, {&range->cable, terrain, &cable_body, arena}, map->classes.tree};
    return classes_are_stored(&map->classes) ||
           lifts_plant(&result->tree, &range->cable.mesh, range->base.site, range->base.stub, range->farthest,
                       arena);
}

bool reel_drag(reel *reel, cable *moved, site to) {
    const tether_range *range = &reel->map->range;
    reel->sleeve.count = 0;
    if (!sleeve_extend(&reel->sleeve, &range->cable.mesh, moved->site, to, range->graze, reel->end.arena))
        return false;
    *moved = (cable){
        to, lifts_follow(&reel->tree, &range->cable.mesh, moved->lift, &reel->sleeve, reel->end.arena)};
    return moved->lift != NO_INDEX;
}

/* The length is convex along each run, so it peaks at a waypoint. */
bool reel_carry(reel *reel, cable *cable, const path *line, const foothold *end) {
    const tether_range *range = &reel->map->range;
    for (size_t i = 1; i + 1 < line->count; i++) {
        site next;
        if (!budget_ok_every(reel->end.arena->budget, 256, i) ||
            !range_site(range, point_near(frame_to_grid(&range->cable.frame, line->items[i].at)), &next) ||
            !reel_drag(reel, cable, next) || !reel_holds(reel, *cable, 0))
            return false;
    }
    return reel_drag(reel, cable, end->site) && reel_holds(reel, *cable, end->stub);
}

bool reel_taut_line(const reel *reel, cable cable, const foothold *end, path *line) {
    const lift *all = reel->tree.all.items;
    uint32_t last = lifts_last_bend(&reel->tree, cable.lift, cable.site.at);
    size_t count = 0;
    for (uint32_t i = last; i != ROOT_LIFT; i = all[i].bend)
        count++;
    point_array bends = {arena_new(reel->end.arena, point, count), count, count};
    for (uint32_t i = last; bends.items && i != ROOT_LIFT; i = all[i].bend)
        bends.items[--count] = all[i].at;
    return bends.items &&
           mover_spell_out(&reel->end, (foothold[]){reel->map->range.base, *end}, &bends, line);
}
