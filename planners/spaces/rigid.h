/* What the spaces of rigid robots share. The one note in a rigid body's state is its room: a distance that
 * it is known to keep from the obstacles, or below 0 if it may touch one. */
#pragma once

#include "planners/spaces/space.h"

/* Sets the metric and the measures for all the robot's members, each with one note. */
bool rigid_open(space *space, arena *arena);

void rigid_sample(const space *space, rng *rng, double *state);
bool rigid_sample_goal(const space *space, const target *goal, const double *near, rng *rng, double *state);

/* For a robot whose motion is one step. */
double direct_distance(const space *space, const double *from, const double *to);
void direct_steer(const space *space, const double *from, const double *to, double share, double *state);
bool direct_trace(const space *space, const double *from, const double *to, path *path, arena *arena);

/* The room that is worth finding out about, in metres. */
static inline double rigid_room_wanted(const space *space) {
    double cost_of_a_metre =
        lesser(space->weights.length,
               robot_shape_turns(space->robot) ? space->weights.rotation / space->robot->reach : INFINITY);
    double useful = space->useful_room / greater(cost_of_a_metre, space->weights.length / 2 + 1e-300);
    return lesser(useful, vec3_length(box3_size(space->extent))) + 2 * space->terrain.slack;
}

/* No point of the body moves farther than the origin's way and its reach times the turn. If the rooms at
 * the two ends cover that between them, it meets nothing. */
static inline bool rigid_is_spared(space *space, const double *from, const double *to, double length,
                                   double turn) {
    size_t note = space->robot->width;
    bool spared = from[note] + to[note] > length + space->robot->reach * turn + 2 * space->terrain.slack;
    space->spared_checks += spared;
    return spared;
}

/* Of a planar robot. */
bool planar_admit(space *space, double *state);
bool planar_step_is_free(const space *space, pose from, pose to, bool touches);
