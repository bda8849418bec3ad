/* Most closures are small, and a way round one lies close by. So layers are first made again only there. */
#include "planners/mms/map.h"

/* In robot's reaches: the margins of the windows that are tried, and the pieces that a blocked step is cut
 * into. */
static const double margins[] = {3, 12};
#define PIECE 1.0
enum { MOST_PIECES = 1024 };

typedef struct {
    const query *query;
    survey laid; /* empty, among all the obstacles */
    uint32_t layers;
    path mended;
} mender;

static bool is_free(const mender *self, const pose *poses, size_t count) {
    const survey *laid = &self->laid;
    return sweep_path(&laid->terrain, &laid->robot->body, poses, count, &laid->effort->scratch).owner ==
           OWNER_NONE;
}

static bool cut_blocked_steps(const mender *self, const path *whole, path *pieces) {
    arena *memory = self->laid.effort->memory;
    if (!array_push(memory, pieces, whole->items[0]))
        return false;
    for (const pose *from = whole->items; from + 1 < whole->items + whole->count; from++) {
        glide step = glide_between(from[0], from[1], false);
        size_t count =
            is_free(self, from, 2)
                ? 1
                : (size_t)lesser(1 + glide_length(&step) / (PIECE * self->laid.reach), MOST_PIECES);
        for (size_t i = 1; i <= count; i++)
            if (!array_push(memory, pieces, i < count ? glide_at(&step, (double)i / (double)count) : from[1]))
                return false;
    }
    return true;
}

/* Appends a way between two free poses, if the explored layers have one within the window. */
static bool go_round(mender *self, pose from, pose to, box2 window, bool *found) {
    survey local = self->laid;
    station ends[2];
    atlas_way way;
    local.whole = box_common(local.whole, window);
    if (!atlas_branch(&local.atlas, local.effort->memory) || !survey_begin(&local, self->layers) ||
        !survey_attach(&local, from, true, &ends[0]) || !survey_attach(&local, to, true, &ends[1]))
        return false;
    *found = atlas_joins(&local.atlas, ends[0].cell, ends[1].cell);
    if (!*found)
        return true;
    if (!survey_find_way(&local, ends[0], ends[1], false, self->query->weights, &way))
        return false;
    for (size_t i = 1; i < way.poses.count; i++)
        if (!array_push(local.effort->memory, &self->mended, way.poses.items[i]))
            return false;
    return true;
}

/* Goes on from the piece *at, which is free, to the next that is. */
static bool advance(mender *self, const path *pieces, size_t *at, bool *found) {
    const pose *poses = pieces->items, *from = &poses[(*at)++];
    *found = is_free(self, from, 2);
    if (*found)
        return array_push(self->laid.effort->memory, &self->mended, from[1]);
    box2 passed = box_of(from[0].at, from[1].at);
    while (!is_free(self, &poses[*at], 1)) {
        if (++*at == pieces->count)
            return true;
        passed = box_with(passed, poses[*at].at);
    }
    for (size_t i = 0; i < COUNT_OF(margins) && !*found; i++)
        if (!go_round(self, *from, poses[*at], box_grown(passed, margins[i] * self->laid.reach), found))
            return false;
    return true;
}

bool solo_mend(const query *query, solo *found, bool *mended) {
    effort *effort = found->survey.effort;
    mender self = {query, .layers = found->survey.atlas.explored};
    path pieces = {0};
    if (!survey_open(&self.laid, NULL, found->survey.robot, query->terrain, effort) ||
        !cut_blocked_steps(&self, &found->way.poses, &pieces) ||
        !array_push(effort->memory, &self.mended, pieces.items[0]))
        return false;
    *mended = true;
    for (size_t at = 0; *mended && at + 1 < pieces.count;)
        if (!budget_ok(effort->memory->budget) || !advance(&self, &pieces, &at, mended))
            return false;
    if (*mended)
        found->way.poses = self.mended;
    return true;
}
