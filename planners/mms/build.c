#include "planners/mms/map.h"

#include "base/sort.h"
#include "planners/mms/refine.h"

/* A cell is a place that trips may start from if it has this much room, in robot's reaches. */
#define ROOMY 0.1

bool survey_begin(survey *survey, uint32_t layers) {
    budget *budget = survey->effort->memory->budget;
    if (!survey_explore(survey, layers))
        return false;
    budget_report(budget, 0, 0.3F, 1, 1);
    return survey_spread_lines(survey) && survey_connect_explored(survey);
}

typedef ARRAY(keyed) cell_list;

/* The roomiest first. */
static bool list_roomy_cells(const survey *survey, cell_list *cells) {
    arena *memory = survey->effort->memory;
    for (uint32_t i = 0; i < survey->atlas.explored; i++) {
        const layer *own = &survey->atlas.layers.items[i];
        for (uint32_t cell = 0; cell < own->cell_count; cell++)
            if (own->hearts[cell].room >= ROOMY * survey->reach &&
                !array_push(memory, cells,
                            (keyed){sort_key_of(-own->hearts[cell].room), own->first_cell + cell}))
                return false;
    }
    return sort_keyed(cells->items, cells->count, memory);
}

/* Tries to join each roomy component to the roomiest. One that cannot be joined gets half of the slabs that
 * are left, and is then let be. */
static bool refine(survey *survey, size_t segments) {
    const atlas *atlas = &survey->atlas;
    effort *effort = survey->effort;
    cell_list cells = {0};
    index_array failed = {0};
    if (!list_roomy_cells(survey, &cells))
        return false;
    refinery refinery = {survey};
    size_t limit = effort->slabs + segments;
    for (size_t i = 1; i < cells.count && effort->slabs + 1 < limit; i++) {
        refinery_aim(&refinery, cells.items[0].item, cells.items[i].item);
        budget_report(effort->memory->budget, 0.3F, 1, i, cells.count);
        bool settled = atlas_joins(atlas, refinery.wanted[0], refinery.wanted[1]);
        for (size_t j = 0; j < failed.count; j++)
            settled |= atlas_joins(atlas, failed.items[j], refinery.wanted[1]);
        size_t until = (effort->slabs + limit) / 2;
        for (size_t step = 0; !settled && effort->slabs < until && step < segments; step++) {
            if (!refinery_step(&refinery))
                return false;
            settled = atlas_joins(atlas, refinery.wanted[0], refinery.wanted[1]);
            if (refinery.exhausted || effort->triangles > MOST_TRIANGLES)
                return true;
        }
        if (!settled && !array_push(effort->memory, &failed, refinery.wanted[1]))
            return false;
    }
    return true;
}

/* A team explores its layers again in every bay, so it starts with fewer. */
static uint32_t layer_count(const recipe *recipe) {
    double given = recipe->parameters[MMS_LAYERS];
    return !isnan(given) ? (uint32_t)given : recipe->robot->kind == ROBOT_TEAM ? 16 : 32;
}

bool mms_build(void *bytes, const scene *scene, const recipe *recipe, roadmap_counts *counts, arena *arena) {
    mms_map *map = bytes;
    effort effort = effort_start(scene, (uint64_t)recipe->parameters[MMS_SEED], arena);
    bool done = true;
    map->count = (uint32_t)robot_member_count(recipe->robot);
    for (uint32_t i = 0; done && i < map->count; i++) {
        survey survey;
        done = survey_open(&survey, NULL, robot_member(recipe->robot, i), terrain_of(scene, NULL), &effort) &&
               survey_begin(&survey, layer_count(recipe)) &&
               refine(&survey, (size_t)recipe->parameters[MMS_SEGMENTS]);
        map->atlases[i] = survey.atlas;
    }
    graph_view view = {0};
    done = done && mms_view_graph(map, recipe, &view, &effort.scratch);
    *counts = (roadmap_counts){view.vertices.count, view.edges.count, effort.motion_checks};
    effort_end(&effort);
    return done;
}
