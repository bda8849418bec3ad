/* One robot's trip. The query adds its ends to a copy of the atlas, and refines that until they are joined.
 */
#include "planners/mms/map.h"

#include "planners/mms/refine.h"

typedef struct {
    survey *survey;
    station start, goal;
    bool open;       /* whether any heading will do at the goal */
    uint32_t looked; /* the layers that an open goal has been looked for in */
} ends;

/* An open goal is one cell with every layer that is free at its place. */
static bool spread_goal(ends *self) {
    atlas *atlas = &self->survey->atlas;
    for (station found; self->open && self->looked < atlas->layers.count; self->looked++) {
        if (!atlas_locate(atlas, self->looked, self->goal.pose.at, &found))
            continue;
        station goal = self->goal;
        goal.pose = found.pose;
        if (!atlas_add_bridge(atlas, found, NULL, 0, goal, self->survey->effort->memory))
            return false;
    }
    return true;
}

static bool attach_ends(ends *self, pose start, pose goal) {
    survey *survey = self->survey;
    arena *memory = survey->effort->memory;
    if (!survey_attach(survey, start, true, &self->start) || !survey_attach(survey, goal, true, &self->goal))
        return false;
    station given = self->goal;
    return !self->open ||
           (atlas_add_pose(&survey->atlas, given.pose, &self->goal, memory) &&
            atlas_add_bridge(&survey->atlas, given, NULL, 0, self->goal, memory) && spread_goal(self));
}

/* Whether a station has no bridge, and no layer either. No refinement can reach it. */
static bool is_stranded(const atlas *atlas, station end) {
    size_t count = 0;
    for (uint32_t i = 0; i < atlas->layers.count; i++)
        for (uint32_t cell = 0; cell < atlas->layers.items[i].cell_count; cell++)
            count += atlas_joins(atlas, end.cell, atlas->layers.items[i].first_cell + cell);
    return count == 0;
}

static bool join_ends(ends *self, spot goal, plan_status *status) {
    const atlas *atlas = &self->survey->atlas;
    bool proved = false;
    *status = PLAN_FOUND;
    if (atlas_joins(atlas, self->start.cell, self->goal.cell))
        return true;
    if (!survey_proves_no_path(self->survey, self->start.pose, goal, &proved))
        return false;
    refinery refinery = {self->survey, {self->start.cell, self->goal.cell}};
    refinery.exhausted = proved || is_stranded(atlas, self->start) || is_stranded(atlas, self->goal);
    while (!refinery.exhausted && self->survey->effort->triangles < MOST_TRIANGLES) {
        if (!refinery_step(&refinery) || !spread_goal(self))
            return false;
        if (atlas_joins(atlas, self->start.cell, self->goal.cell))
            return true;
    }
    *status = proved ? PLAN_NO_PATH : PLAN_NOT_FOUND;
    return true;
}

static bool find_way(solo *self, pose start, spot goal, weights weights) {
    ends ends = {&self->survey, .open = robot_shape_turns(self->survey.robot) && !goal.has_heading};
    return attach_ends(&ends, start, goal.pose) && join_ends(&ends, goal, &self->status) &&
           (self->status != PLAN_FOUND ||
            survey_find_way(&self->survey, ends.start, ends.goal, ends.open, weights, &self->way));
}

typedef struct {
    const query *query;
    const robot *robot;
    uint32_t layers;
} note_order;

/* The explored layers again, among the overlay's obstacles too. All queries under one overlay share them. */
static const void *write_note(const void *context, arena *arena) {
    const note_order *order = context;
    const query *query = order->query;
    effort effort = effort_start(query->scene, 0, arena);
    survey survey;
    bool done = survey_open(&survey, NULL, order->robot, query->terrain, &effort) &&
                survey_begin(&survey, order->layers);
    effort_end(&effort);
    return done ? arena_copy(arena, &survey.atlas, 1, sizeof(atlas)) : NULL;
}

bool solo_plan(const query *query, size_t member, pose start, spot goal, effort *effort, solo *result) {
    const mms_map *map = query->map;
    const robot *robot = robot_member(query->recipe.robot, member);
    if (!survey_open(&result->survey, &map->atlases[member], robot, terrain_of(query->scene, NULL), effort) ||
        !find_way(result, start, goal, query->weights))
        return false;
    bool settled = result->status != PLAN_FOUND || !query->terrain.layers[1];
    if (!settled && !solo_mend(query, result, &settled))
        return false;
    if (settled)
        return true;
    solo first = *result;
    const atlas *laid = overlay_note_for(
        query->overlay, recipe_key(&query->recipe, query->scene->geometry) + member, write_note,
        &(note_order){query, robot, map->atlases[member].explored}, effort->memory->budget);
    return laid && survey_open(&result->survey, laid, robot, query->terrain, effort) &&
           survey_retrace(&result->survey, &first.survey.atlas, &first.way) &&
           find_way(result, start, goal, query->weights);
}
