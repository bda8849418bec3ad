#include "planners/overlay.h"

struct overlay_note {
    uint64_t key;
    const void *content;
    arena arena; /* holds the note itself too */
    overlay_note *older;
};

bool overlay_make(overlay *result, const scene *scene, const obstacle *obstacles, size_t count, arena *arena,
                  error *err) {
    *result = (overlay){.obstacles = obstacles, .count = count, .notes = arena_new(arena, overlay_notes, 1)};
    if (!result->notes)
        return fail_spent(arena->budget, err);
    *result->notes = (overlay_notes){PTHREAD_MUTEX_INITIALIZER, NULL};
    for (size_t i = 0; i < count; i++) {
        polygon_state state;
        uint32_t owner = (uint32_t)(scene->layout.obstacles.count + i);
        if (!obstacle_add_to(&result->region, &obstacles[i], owner, &state, arena))
            return fail_spent(arena->budget, err);
        if (!polygon_check_state(state, err))
            return fail_within(err, "/%zu/polygon", i);
    }
    return region_index(&result->region, scene->extent, arena) || fail_spent(arena->budget, err);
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
    return notes->newest = note;
}

const void *overlay_note_for(const overlay *overlay, uint64_t key, note_writer *write, const void *context,
                             budget *budget) {
    overlay_notes *notes = overlay->notes;
    pthread_mutex_lock(&notes->mutex);
    const overlay_note *note = notes->newest;
    while (note && note->key != key)
        note = note->older;
    note = note ? note : add_note(notes, key, write, context, budget);
    pthread_mutex_unlock(&notes->mutex);
    return note ? note->content : NULL;
}

const obstacle *obstacle_owning(const scene *scene, const overlay *overlay, uint32_t owner) {
    size_t own = scene->layout.obstacles.count;
    if (owner < own)
        return &scene->layout.obstacles.items[owner];
    return overlay && owner - own < overlay->count ? &overlay->obstacles[owner - own] : NULL;
}
