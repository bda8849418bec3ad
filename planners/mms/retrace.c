#include "planners/mms/way.h"

/* `copies` has, for each of the other atlas's layers, its index here or NO_INDEX. */
static bool copy_layer(survey *survey, const atlas *other, uint32_t index, uint32_t *copies) {
    if (index == NO_INDEX || copies[index] != NO_INDEX)
        return true;
    copies[index] = (uint32_t)survey->atlas.layers.count;
    return survey_add_layer(survey, other->layers.items[index].heading, other->layers.items[index].window);
}

static bool copy_bridge(survey *survey, const atlas *other, const bridge *old, const uint32_t *copies) {
    station ends[2];
    for (size_t i = 0; i < 2; i++)
        if (old->ends[i].layer == NO_INDEX ||
            !atlas_locate(&survey->atlas, copies[old->ends[i].layer], old->ends[i].pose.at, &ends[i]))
            return true;
    const pose *bends = old->bend_count > 0 ? other->bends.items + old->first_bend : NULL;
    for (uint32_t i = 0; i <= old->bend_count; i++)
        if (!survey_step_is_free(survey, bridge_pose(other, old, i), bridge_pose(other, old, i + 1)))
            return true;
    return atlas_add_bridge(&survey->atlas, ends[0], bends, old->bend_count, ends[1], survey->effort->memory);
}

bool survey_retrace(survey *survey, const atlas *other, const atlas_way *way) {
    arena *scratch = &survey->effort->scratch;
    arena_mark mark = arena_here(scratch);
    uint32_t *copies = arena_new(scratch, uint32_t, other->layers.count);
    uint32_t first = (uint32_t)survey->atlas.layers.count;
    bool done = copies != NULL;
    for (uint32_t i = 0; done && i < other->layers.count; i++)
        copies[i] = i < other->explored ? i : NO_INDEX;
    for (size_t i = 0; done && i < way->bridges.count; i++) {
        const bridge *old = &other->bridges.items[way->bridges.items[i]];
        done = budget_ok(scratch->budget) && copy_layer(survey, other, old->ends[0].layer, copies) &&
               copy_layer(survey, other, old->ends[1].layer, copies) &&
               copy_bridge(survey, other, old, copies);
    }
    arena_rewind(scratch, mark);
    for (uint32_t i = first; done && i < survey->atlas.layers.count; i++)
        done = survey_connect(survey, i);
    return done;
}
