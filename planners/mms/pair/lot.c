#include "planners/mms/pair/lot.h"

/* The mover keeps its own clearance from everything. The parked member adds what more it asks for. */
static bool add_parked(region *obstacles, const robot *parked, const robot *mover, pose at, arena *arena) {
    chain outline = parked->body.outline, ring = {arena_new(arena, vec2, outline.count), outline.count};
    double more = parked->radius + greater(parked->clearance - mover->clearance, 0);
    for (size_t i = 0; ring.points && i < ring.count; i++)
        ring.points[i] = vec_add(at.at, vec_turn(outline.points[i], vec_heading(at.heading)));
    for (size_t i = 0; ring.points && more > 0 && i < ring.count; i++)
        if (!region_add_capsule(obstacles, ring.points[i], ring.points[ring_next(i, ring.count)], more,
                                OWNER_SELF, arena))
            return false;
    return ring.points && region_add_ring(obstacles, ring, OWNER_SELF, arena);
}

/* Every bay has the headings of the mover's own atlas, and the passages that it needs when it is alone. */
static bool open_bay(const lot *lot, uint32_t member, bay *made) {
    const query *query = lot->query;
    const robot *members = query->recipe.robot->members;
    const solo *alone = &lot->solos[!member];
    arena *memory = lot->effort->memory;
    terrain terrain = query->terrain;
    if (terrain.layers[1]) {
        made->obstacles.edges = terrain.layers[1]->edges;
        array_unshare(&made->obstacles.edges);
    }
    terrain.layers[1] = &made->obstacles;
    made->refinery = (refinery){&made->survey, {NO_INDEX, NO_INDEX}};
    return add_parked(&made->obstacles, &members[member], &members[!member], made->parked, memory) &&
           region_index(&made->obstacles, query->scene->extent, memory) &&
           survey_open(&made->survey, NULL, &members[!member], terrain, lot->effort) &&
           survey_explore(&made->survey, alone->survey.atlas.explored) &&
           survey_connect_explored(&made->survey) &&
           survey_retrace(&made->survey, &alone->survey.atlas, &alone->way);
}

/* Gives a bay the station of the mover's next place. Only the trip's ends are worth a layer of their own. */
static bool add_station(const lot *lot, uint32_t parked, bay *in) {
    size_t index = in->stations.count;
    pose both[2];
    both[parked] = in->parked;
    both[!parked] = lot->bays[!parked].items[index]->parked;
    station made = {.cell = NO_INDEX};
    return (!lot_poses_are_apart(lot, both, both) ||
            survey_attach(&in->survey, both[!parked], index <= AT_GOAL, &made)) &&
           array_push(lot->effort->memory, &in->stations, made);
}

bool lot_park(lot *lot, uint32_t member, pose place, const bay *found_in, const station *found) {
    arena *memory = lot->effort->memory;
    bay *made = arena_zeroed(memory, bay, 1);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): a bay points into itself, so the list is of pointers */
    if (!made || !array_push(memory, &lot->bays[member], made))
        return false;
    made->parked = place;
    if (!open_bay(lot, member, made))
        return false;
    for (size_t i = 0; i < lot->bays[!member].count; i++) {
        bay *other = lot->bays[!member].items[i];
        if (!budget_ok(memory->budget) || !add_station(lot, member, made) ||
            !(other == found_in ? array_push(memory, &other->stations, *found)
                                : add_station(lot, !member, other)))
            return false;
    }
    return true;
}

/* A junction's marks: whether its yard has been gone through, for each parked member. */
static uint8_t *marks_of(const lot *lot, uint8_t *marks, junction junction) {
    return &marks[junction.places[0] * lot->bays[1].count + junction.places[1]];
}

static bool go_through_yard(const lot *lot, uint32_t index, uint32_t parked, uint8_t *marks, domain *result,
                            arena *arena) {
    junction next = result->junctions.items[index].junction;
    const bay *in = lot->bays[parked].items[next.places[parked]];
    uint32_t cell = in->stations.items[next.places[!parked]].cell;
    if (cell == NO_INDEX || (*marks_of(lot, marks, next) >> parked & 1))
        return true;
    for (uint32_t i = 0; i < in->stations.count; i++) {
        uint32_t other = in->stations.items[i].cell;
        if (other == NO_INDEX || !atlas_joins(&in->survey.atlas, cell, other))
            continue;
        next.places[!parked] = i;
        uint8_t *own = marks_of(lot, marks, next);
        if (*own == 0 && !array_push(arena, &result->junctions, (reached){next, index}))
            return false;
        *own |= (uint8_t)(1U << parked);
    }
    return array_push(arena, &result->yards, (yard){parked, next.places[parked], cell});
}

bool lot_reach(const lot *lot, junction from, domain *result, arena *arena) {
    enum { IS_FIRST = 4 };
    uint8_t *marks = arena_zeroed(arena, uint8_t, lot->bays[0].count * lot->bays[1].count);
    *result = (domain){0};
    if (!marks || !array_push(arena, &result->junctions, (reached){from, NO_INDEX}))
        return false;
    *marks_of(lot, marks, from) = IS_FIRST;
    for (uint32_t i = 0; i < result->junctions.count; i++)
        if (!budget_ok_every(arena->budget, 256, i) || !go_through_yard(lot, i, 0, marks, result, arena) ||
            !go_through_yard(lot, i, 1, marks, result, arena))
            return false;
    return true;
}
