/* An atlas while it grows. Functions return false only when the budget has stopped. */
#pragma once

#include "base/random.h"
#include "planners/mms/atlas.h"

/* Round shapes grow by at most this share of their radius. */
#define MMS_ARC_TOLERANCE 0.005

/* What all the surveys of one build or one query share. Effort is counted, never timed, so that the same
 * request takes the same steps. */
typedef struct {
    const scene *scene;
    arena *memory;
    arena scratch;
    rng rng;
    size_t manifolds, slabs, triangles, motion_checks;
} effort;

static inline effort effort_start(const scene *scene, uint64_t seed, arena *memory) {
    return (effort){scene, memory, arena_make(memory->budget), {seed}};
}

static inline void effort_end(effort *effort) {
    arena_free(&effort->scratch);
}

typedef struct {
    atlas atlas;
    const robot *robot;
    terrain terrain;
    chain_array cover; /* the body with its clearance, as convex parts */
    double reach;      /* of the cover */
    box2 whole;        /* all that it samples: the scene, unless the caller narrows it */
    effort *effort;
} survey;

/* Goes on from a copy of `from`, or from nothing if that is NULL. */
bool survey_open(survey *survey, const atlas *from, const robot *robot, terrain terrain, effort *effort);

/* One step of the robot, which is free at `from`. */
bool survey_step_is_free(const survey *survey, pose from, pose to);

/* The region of interest round a place: small where obstacles are dense. */
box2 survey_window(const survey *survey, vec2 center);

/* Adds a layer that is joined to nothing yet, as the last. */
bool survey_add_layer(survey *survey, double heading, box2 window);

/* The exploring phase: evenly spaced layers over the whole scene; one for a robot that does not turn. */
bool survey_explore(survey *survey, uint32_t count);

/* Bridges the explored layers by vertical lines all over the scene, so that no way need go far to turn. */
bool survey_spread_lines(survey *survey);

/* The connecting phase, for one layer: slabs to the cells of its neighbours that it is not joined to. */
bool survey_connect(survey *survey, uint32_t index);

/* The same for all the explored layers. */
bool survey_connect_explored(survey *survey);

/* Gives a free pose a station, by a vertical line. If that meets no layer and it `insists`, by a new one. */
bool survey_attach(survey *survey, pose pose, bool insists, station *attached);
