#include "planners/turns.h"

#include "geometry/sweep/sweep.h"

enum { MOST_HALVINGS = 5 };

static bool is_free(const query *query, pose from, pose to) {
    return sweep_step(&query->terrain, &query->recipe.robot->body, from, to, &query->work->arena) ==
           OWNER_NONE;
}

/* Turns first, or turns last, or else does each half of the step so. False if none of these is free. */
static bool separate_step(const query *query, pose from, pose to, int halvings, path *result) {
    arena *arena = &query->work->arena;
    const pose corners[] = {{from.at, to.heading}, {to.at, from.heading}};
    if (vec_equal(from.at, to.at) || from.heading == to.heading)
        return path_extend(result, to, arena);
    for (size_t i = 0; i < 2; i++)
        if (is_free(query, from, corners[i]) && is_free(query, corners[i], to))
            return path_extend(result, corners[i], arena) && path_extend(result, to, arena);
    pose middle = {vec_lerp(from.at, to.at, 0.5),
                   angle_wrap(from.heading + angle_wrap(to.heading - from.heading) / 2)};
    return halvings < MOST_HALVINGS && separate_step(query, from, middle, halvings + 1, result) &&
           separate_step(query, middle, to, halvings + 1, result);
}

bool path_separate_turns(const query *query, path *mixed, bool *separated) {
    path result = {0};
    *separated = path_extend(&result, mixed->items[0], &query->work->arena);
    for (size_t i = 1; *separated && i < mixed->count; i++)
        *separated = separate_step(query, mixed->items[i - 1], mixed->items[i], 0, &result);
    if (*separated)
        *mixed = result;
    return !budget_stopped(query->work->arena.budget);
}
