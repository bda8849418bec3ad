#include "geometry/solids/sweep_solid.h"
#include "geometry/sweep/sweep_pair.h"
#include "planners/motion.h"

static void measure(const robot *team, const double *from, const double *to, path_measure *sum) {
    for (size_t i = 0, at = 0; i < team->member_count; at += team->members[i++].width)
        steps_of(&team->members[i])->measure(&team->members[i], from + at, to + at, sum);
}

static const char *fault(const robot *team, const double *from, const double *to, double slack) {
    const char *found = NULL;
    for (size_t i = 0, at = 0; !found && i < team->member_count; at += team->members[i++].width)
        found = steps_of(&team->members[i])->fault(&team->members[i], from + at, to + at, slack);
    return found;
}

static void blend(const robot *team, const double *from, const double *to, double share, double *result) {
    for (size_t i = 0, at = 0; i < team->member_count; at += team->members[i++].width)
        steps_of(&team->members[i])->blend(&team->members[i], from + at, to + at, share, result + at);
}

static bool pair_stays_apart(const robot *team, size_t i, size_t j, const double *from, const double *to,
                             double slack, budget *budget) {
    const robot *a = &team->members[i], *b = &team->members[j];
    i *= a->width;
    j *= a->width;
    if (a->kind == ROBOT_SPATIAL)
        return solids_meet(&(mover){&a->tree, flight_between(pose3_of(from + i), pose3_of(to + i))},
                           &(mover){&b->tree, flight_between(pose3_of(from + j), pose3_of(to + j))}, slack,
                           budget) == OWNER_NONE;
    glide a_moves = step_glide(a, from + i, to + i), b_moves = step_glide(b, from + j, to + j);
    return bodies_stay_apart(&a->body, &a_moves, &b->body, &b_moves,
                             a->radius + b->radius + greater(a->clearance, b->clearance), slack, budget);
}

bool team_stays_apart(const robot *team, const double *from, const double *to, double slack, budget *budget) {
    for (size_t i = 0; i < team->member_count; i++)
        for (size_t j = i + 1; j < team->member_count; j++)
            if (!pair_stays_apart(team, i, j, from, to, slack, budget))
                return false;
    return true;
}

static collision sweep_member(const terrain *terrain, const robot *team, size_t index,
                              const double *waypoints, size_t count, arena *scratch) {
    const robot *member = &team->members[index];
    arena_mark mark = arena_here(scratch);
    path own = {0};
    for (size_t i = 0; i < count; i++)
        if (!path_push(&own, member, waypoints + i * team->width + index * member->width, scratch))
            return (collision){OWNER_UNDECIDED, 0};
    collision found = steps_of(member)->sweep(terrain, member, own.numbers, count, scratch);
    arena_rewind(scratch, mark);
    return found;
}

static collision sweep(const terrain *terrain, const robot *team, const double *waypoints, size_t count,
                       arena *scratch) {
    collision first = {OWNER_NONE, count > 1 ? count - 1 : 1};
    for (size_t i = 0; i < team->member_count; i++) {
        collision own = sweep_member(terrain, team, i, waypoints, count, scratch);
        first = own.owner != OWNER_NONE && own.step < first.step ? own : first;
    }
    for (size_t i = 0; i < first.step; i++) {
        const double *from = waypoints + i * team->width;
        if (!budget_ok_every(scratch->budget, 64, i) ||
            !team_stays_apart(team, from, count > 1 ? from + team->width : from, terrain->slack,
                              scratch->budget))
            return (collision){budget_stopped(scratch->budget) ? OWNER_UNDECIDED : OWNER_SELF, i};
    }
    return first;
}

const step_rules team_steps = {measure, fault, blend, sweep};
