/* A robot's configuration space among obstacles: all that a sampling planner knows of either.
 *
 * A state is `stride` numbers: a configuration, and after it what space_admit has noted about it, such
 * as its distance from the obstacles. Between two states there is one motion, the robot's most direct.
 * It may take several steps, as a car's does. One thread uses a space at a time: give each a copy, with
 * scratch memory of its own. */
#pragma once

#include "base/random.h"
#include "planners/planner.h"
#include "planners/spaces/metric.h"

/* No state has more numbers. */
enum { MOST_STRIDE = 2 * MOST_WIDTH };

typedef struct space space;

/* One for each kind of robot. The functions below say what these do. */
typedef struct {
    /* Sets the space's second group of fields. False if memory ran out. */
    bool (*open)(space *space, arena *arena);
    void (*sample)(const space *space, rng *rng, double *state);
    bool (*sample_goal)(const space *space, const target *goal, const double *near, rng *rng, double *state);
    double (*distance)(const space *space, const double *from, const double *to);
    void (*steer)(const space *space, const double *from, const double *to, double share, double *state);
    bool (*admit)(space *space, double *state);
    bool (*certify)(space *space, const double *from, const double *to);
    bool (*trace)(const space *space, const double *from, const double *to, path *path, arena *arena);
} space_rules;

struct space {
    const space_rules *rules;
    const robot *robot;
    terrain terrain;
    box3 extent; /* of the scene; flat for a planar one */
    weights weights;
    arena *scratch;       /* left as it was found; its budget stops a long test, which then counts as a hit */
    double useful_room;   /* the cost of the motions that bounds are to certify; 0 to work out no bounds */
    size_t motion_checks; /* motions asked about */
    size_t spared_checks; /* those of them that the ends' distances from the obstacles settled */

    size_t stride;
    unsigned freedom; /* the space's dimension */
    double volume;    /* of all its states, free or not, in cost to the power of `freedom` */
    double unit_ball; /* the volume within a small cost r of a state is about this times r^freedom */
    double diameter;  /* about the greatest cost of a motion */
    bool directed;    /* whether a motion cannot be made backwards. If it can, that is the motion back. */
    metric metric;
    const void *own; /* whatever else its rules need */
};

extern const space_rules planar_space, wheeled_space, spatial_space, team_space, linkage_space;

const space_rules *space_rules_for(const robot *robot);

/* Takes what it needs from `memory`, which is also its scratch. False if that ran out. */
bool space_open(space *space, const robot *robot, const scene *scene, terrain terrain, weights weights,
                arena *memory);

/* The query's robot among all its obstacles. */
static inline bool space_open_for(space *space, const query *query) {
    return space_open(space, query->recipe.robot, query->scene, query->terrain, query->weights,
                      &query->work->arena);
}

/* A uniform configuration, free or not. */
static inline void space_sample(const space *space, rng *rng, double *state) {
    space->rules->sample(space, rng, state);
}

/* A configuration that meets the goal, free or not: one close to `near`, or if that is NULL a random one.
 * For an exact goal it is the goal. False if this try found none. */
bool space_sample_goal(const space *space, const target *goal, const double *near, rng *rng, double *state);

/* The cost of the motion. Takes bare configurations too, as do the next three. */
static inline double space_distance(const space *space, const double *from, const double *to) {
    return space->rules->distance(space, from, to);
}

/* No path between them costs less. Symmetric, and keeps the triangle inequality. It is the distance if
 * the metric is exact; a wheeled robot's distance is dearer to work out and need do neither. */
static inline double space_bound(const space *space, const double *from, const double *to) {
    return metric_distance(&space->metric, from, to);
}

/* Whether the bound ranks neighbours well enough to stand in for the distance. A chain's joints move nearly
 * straight between states that are close, and its distance is far dearer; wheels may have far to go. */
static inline bool space_bound_is_close(const space *space) {
    return space->metric.exact || space->robot->kind == ROBOT_LINKAGE;
}

/* No path to the goal costs less. A consistent heuristic. */
double space_bound_to_goal(const space *space, const double *from, const target *goal);

/* The configuration at a share of the motion's cost. `state` is neither of the ends. */
static inline void space_steer(const space *space, const double *from, const double *to, double share,
                               double *state) {
    space->rules->steer(space, from, to, share, state);
}

/* Makes a configuration into a state, by filling in its notes. False if it is not free. */
static inline bool space_admit(space *space, double *state) {
    return space->rules->admit(space, state);
}

/* Whether the motion between two admitted states is free at every instant. */
static inline bool space_certify(space *space, const double *from, const double *to) {
    space->motion_checks++;
    return space->rules->certify(space, from, to);
}

/* Appends the motion's waypoints after `from`; the last is exactly `to`. False if memory ran out. */
static inline bool space_trace(const space *space, const double *from, const double *to, path *path,
                               arena *arena) {
    return space->rules->trace(space, from, to, path, arena);
}

/* An admitted copy of a configuration that the final check finds free, such as an end of a trip. NULL if
 * memory ran out. */
double *space_state_of(space *space, const double *configuration, arena *arena);

/* Draws until a state is free. False if `tries` were not enough, or the budget stopped. */
bool space_sample_free(space *space, rng *rng, size_t tries, double *state);
