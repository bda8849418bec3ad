#include "planners/overlay.h"

#include "base/clock.h"

#define LEAST_TIME_FOR_A_LASTING_NOTE (10 * SECOND)

struct overlay_note {
    uint64_t key;
    const void *content;
    arena arena; /* holds the note itself too */
    overlay_note *older;
};

static bool add_obstacle(overlay *overlay, const obstacle *obstacle, uint32_t owner, arena *arena,
                         error *err) {
    polygon_state state = POLYGON_SOUND;
    if (obstacle->solid ? !pieces_add(&overlay->solids.set, obstacle->solid, owner, false, arena)
                        : !obstacle_add_to(&overlay->region, obstacle, owner, &state, arena))
        return fail_spent(arena->budget, err);
    return polygon_check_state(state, err) || fail_within(err, "/polygon");
}

bool overlay_make(overlay *result, const scene *scene, const obstacle *obstacles, size_t count, arena *arena,
                  error *err) {
    *result = (overlay){.obstacles = obstacles, .count = count, .notes = arena_new(arena, overlay_notes, 1)};
    if (!result->notes)
        return fail_spent(arena->budget, err);
    *result->notes = (overlay_notes){PTHREAD_MUTEX_INITIALIZER, NULL};
    for (size_t i = 0; i < count; i++)
        if (obstacle_dimension(&obstacles[i]) == scene->dimension &&
            !add_obstacle(result, &obstacles[i], (uint32_t)(scene->layout.obstacles.count + i), arena, err))
            return fail_within(err, "/%zu", i);
    return (scene->dimension == 2 ? region_index(&result->region, scene->extent, arena)
                                  : solid_tree_index(&result->solids, scene->solids.origin, arena)) ||
           fail_spent(arena->budget, err);
}

void overlay_close(overlay *overlay) {
    while (overlay->notes && overlay->notes->newest) {
        arena memory = overlay->notes->newest->arena;
        overlay->notes->newest = overlay->notes->newest->older;
        arena_free(&memory);
    }
}

static overlay_note *add_note(overlay_notes *notes, uint64_t key, note_writer *write, const void *context,
                              budget *budget) {
    arena memory = arena_make(budget);
    overlay_note *note = arena_new(&memory, overlay_note, 1);
    const void *content = note ? write(context, &memory) : NULL;
    if (!content) {
        arena_free(&memory);
        return NULL;
    }
    memory.budget = NULL; /* it outlives the query */
    *note = (overlay_note){key, content, memory, notes->newest};
    notes->newest = note;
    return note;
}

/* A note that will last gets time of its own, or a stream of impatient queries would never finish it. */
static overlay_note *write_note(const overlay *overlay, uint64_t key, note_writer *write, const void *context,
                                budget *asker) {
    int64_t earliest = clock_now() + LEAST_TIME_FOR_A_LASTING_NOTE;
    if (!overlay->lasts || asker->deadline == 0 || asker->deadline >= earliest)
        return add_note(overlay->notes, key, write, context, asker);
    budget patient = {.deadline = earliest, .memory = asker->memory};
    overlay_note *note = add_note(overlay->notes, key, write, context, &patient);
    if (!note)
        budget_stop(asker, patient.state);
    return note;
}

static bool lock_within(pthread_mutex_t *mutex, budget *budget) {
    for (int busy = pthread_mutex_trylock(mutex); busy;) {
        int64_t until = clock_read(CLOCK_REALTIME) + MILLISECOND;
        if (!budget_ok(budget))
            return false;
        busy = pthread_mutex_timedlock(mutex, &(struct timespec){until / SECOND, until % SECOND});
    }
    return true;
}

static const overlay_note *find_note(const overlay_notes *notes, uint64_t key) {
    const overlay_note *note = notes->newest;
    while (note && note->key != key)
        note = note->older;
    return note;
}

const void *overlay_note_for(const overlay *overlay, uint64_t key, note_writer *write, const void *context,
                             budget *budget) {
    const overlay_note *note = find_note(overlay->notes, key);
    if (!note && lock_within(&overlay->notes->mutex, budget)) {
        note = find_note(overlay->notes, key);
        note = note ? note : write_note(overlay, key, write, context, budget);
        pthread_mutex_unlock(&overlay->notes->mutex);
    }
    return note ? note->content : NULL;
}

const obstacle *obstacle_owning(const scene *scene, const overlay *overlay, uint32_t owner) {
    size_t own = scene->layout.obstacles.count;
    if (owner < own)
        return &scene->layout.obstacles.items[owner];
    return overlay && owner - own < overlay->count ? &overlay->obstacles[owner - own] : NULL;
}
