/* A point may touch walls but not slip between two that touch, which only the check of polylines can tell
 * apart. So the steps in which a point comes to an edge are judged as fine chords. */
#include "geometry/sweep/sweep_car.h"

#include "geometry/sweep/sweep_pair.h"

/* Enough for any arc that stays within the scene. */
enum { MOST_CHORDS = 8192 };

typedef ARRAY(pose) pose_array;

/* So many stray from the arc by an eighth of the slack. */
static size_t chord_count(const glide *arc, double slack) {
    return (size_t)clamped(ceil(sqrt(glide_length(arc) * fabs(arc->turn) / slack)), 1, MOST_CHORDS);
}

static uint32_t step_blocker(const terrain *terrain, const body *body, const pose *path, size_t step,
                             budget *budget) {
    glide arc = glide_between(path[step], path[step + 1], true);
    return budget_ok_every(budget, 64, step) ? sweep_arc(terrain, body, &arc, budget) : OWNER_UNDECIDED;
}

/* The steps from `first` up to `end`, as one polyline: the side of a wall that it is on carries over. */
static collision sweep_chords(const terrain *terrain, const body *point, const pose *path, size_t first,
                              size_t end, arena *scratch) {
    pose_array line = {0};
    index_array steps = {0}; /* of each chord */
    bool made = array_push(scratch, &line, path[first]);
    for (size_t step = first; made && step < end; step++) {
        glide arc = glide_between(path[step], path[step + 1], true);
        size_t chords = chord_count(&arc, terrain->slack);
        made = budget_ok(scratch->budget);
        for (size_t i = 1; made && i <= chords; i++)
            made = array_push(scratch, &line,
                              i < chords ? glide_at(&arc, (double)i / (double)chords) : path[step + 1]) &&
                   array_push(scratch, &steps, (uint32_t)step);
    }
    if (!made || steps.count == 0)
        return (collision){OWNER_UNDECIDED, first};
    collision found = sweep_path(terrain, point, line.items, line.count, scratch);
    return (collision){found.owner, steps.items[found.step]};
}

collision sweep_car_path(const terrain *terrain, const body *body, const pose *path, size_t count,
                         arena *scratch) {
    collision found = sweep_path(terrain, body, path, 1, scratch);
    for (size_t step = 0; found.owner == OWNER_NONE && step + 1 < count; step++) {
        found = (collision){step_blocker(terrain, body, path, step, scratch->budget), step};
        if (found.owner == OWNER_NONE || found.owner == OWNER_UNDECIDED || !is_speck(terrain, body))
            continue;
        while (step + 2 < count && step_blocker(terrain, body, path, step + 1, scratch->budget) != OWNER_NONE)
            step++;
        arena_mark mark = arena_here(scratch);
        found = sweep_chords(terrain, body, path, found.step, step + 1, scratch);
        arena_rewind(scratch, mark);
    }
    return found;
}
