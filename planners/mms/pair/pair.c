/* A trip of two robots. Each first finds its way as if it were alone. If they cannot take those one after the
 * other, bays are added from both ends of the trip until the two domains meet. */
#include "planners/mms/pair/lot.h"

/* Junctions take the square of this. */
enum { MOST_ROUNDS = 2000 };

/* Appends the steps of one member, while the other stays where the path has left it. */
static bool append_move(const lot *lot, uint32_t mover, const path *own, path *whole) {
    const robot *team = lot->query->recipe.robot;
    const double *last = path_at(whole, team, whole->count - 1);
    pose both[] = {pose_of(last), pose_of(last + 3)};
    for (size_t i = 1; i < own->count; i++) {
        both[mover] = own->items[i];
        if (!path_push(whole, team, (const double *)both, lot->effort->memory))
            return false;
    }
    return true;
}

static bool try_in_turn(const lot *lot, uint32_t first, plan *result) {
    const robot *team = lot->query->recipe.robot;
    path *whole = &result->path;
    whole->count = 1;
    if (!append_move(lot, first, &lot->solos[first].way.poses, whole) ||
        !append_move(lot, !first, &lot->solos[!first].way.poses, whole))
        return false;
    for (size_t i = 1; i < whole->count; i++)
        if (!lot_poses_are_apart(lot, (const pose *)path_at(whole, team, i - 1),
                                 (const pose *)path_at(whole, team, i)))
            return true;
    result->status = PLAN_FOUND;
    return true;
}

/* The domain is the goal's, so its links lead there from the start. Only the bays that are used get the
 * vertical lines that keep their ways short. */
static bool write_moves(const lot *lot, const domain *domain, uint32_t index, plan *result) {
    result->path.count = 1;
    for (const reached *at = &domain->junctions.items[index]; at->previous != NO_INDEX;) {
        const reached *next = &domain->junctions.items[at->previous];
        uint32_t mover = at->junction.places[0] == next->junction.places[0];
        bay *in = lot->bays[!mover].items[at->junction.places[!mover]];
        atlas_way way;
        if (!survey_spread_lines(&in->survey) ||
            !survey_find_way(&in->survey, in->stations.items[at->junction.places[mover]],
                             in->stations.items[next->junction.places[mover]], false, lot->query->weights,
                             &way) ||
            !append_move(lot, mover, &way.poses, &result->path))
            return false;
        at = next;
    }
    result->status = PLAN_FOUND;
    return true;
}

static bool play_round(lot *lot, size_t round, plan *result, arena *scratch) {
    domain domain;
    if (!lot_reach(lot, (junction){{AT_GOAL, AT_GOAL}}, &domain, scratch))
        return false;
    for (uint32_t i = 0; i < domain.junctions.count; i++) {
        const uint32_t *places = domain.junctions.items[i].junction.places;
        if (places[0] == AT_START && places[1] == AT_START)
            return write_moves(lot, &domain, i, result);
    }
    return (round % 2 == 1 || lot_reach(lot, (junction){{AT_START, AT_START}}, &domain, scratch)) &&
           lot_extend(lot, &domain);
}

/* Where headings are open, those that the members arrive at alone are known to be within their reach. */
static bool park_ends(lot *lot, const double *start, const target *goal) {
    pose ends[2];
    for (size_t i = 0; i < 2; i++)
        ends[i] = lot->solos[i].way.poses.items[lot->solos[i].way.poses.count - 1];
    const double *last = goal->open && lot_poses_are_apart(lot, ends, ends) ? (const double *)ends : goal->at;
    for (uint32_t i = 0; i < 2; i++)
        if (!lot_park(lot, i, pose_of(start + 3 * i), NULL, NULL) ||
            !lot_park(lot, i, pose_of(last + 3 * i), NULL, NULL))
            return false;
    return true;
}

static bool coordinate(lot *lot, plan *result) {
    arena *scratch = &lot->effort->scratch;
    bool done = true;
    for (size_t round = 0; done && result->status != PLAN_FOUND && round < MOST_ROUNDS &&
                           lot->effort->triangles < MOST_TRIANGLES;
         round++) {
        arena_mark mark = arena_here(scratch);
        done = budget_ok(scratch->budget) && play_round(lot, round, result, scratch);
        arena_rewind(scratch, mark);
    }
    return done;
}

bool pair_plan(const query *query, const double *start, const target *goal, effort *effort, plan *result) {
    lot lot = {query, effort};
    for (uint32_t i = 0; i < 2; i++) {
        spot end = {pose_of(goal->at + 3 * i), !(goal->open >> i & 1)};
        if (!solo_plan(query, i, pose_of(start + 3 * i), end, effort, &lot.solos[i]))
            return false;
        result->status = lot.solos[i].status;
        if (result->status != PLAN_FOUND)
            return true;
    }
    *result = (plan){PLAN_NOT_FOUND};
    if (!path_push(&result->path, query->recipe.robot, start, effort->memory))
        return false;
    for (uint32_t first = 0; first < 2 && result->status != PLAN_FOUND; first++)
        if (!try_in_turn(&lot, first, result))
            return false;
    return result->status == PLAN_FOUND || (park_ends(&lot, start, goal) && coordinate(&lot, result));
}
