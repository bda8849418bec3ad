/* A rigid body in 3D. */
#include "geometry/solids/sweep_solid.h"
#include "planners/spaces/rigid.h"

static bool admit(space *space, double *state) {
    const terrain *terrain = &space->terrain;
    pose3 at = pose3_of(state);
    bool free = box3_holds(box3_grown(terrain->bounds, terrain->slack), at.at);
    state[7] = space->useful_room > 0 ? rigid_room_wanted(space) : 0;
    for (size_t i = 0; free && i < 2 && terrain->solids[i]; i++)
        free = solids_meet_at(&space->robot->tree, at, terrain->solids[i], terrain->slack, &state[7],
                              space->scratch->budget) == OWNER_NONE;
    return free;
}

static bool certify(space *space, const double *from, const double *to) {
    flight step = flight_between(pose3_of(from), pose3_of(to));
    return rigid_is_spared(space, from, to, vec3_length(step.travel), step.turn) ||
           flight_blocker(&space->terrain, space->robot, step, space->scratch->budget) == OWNER_NONE;
}

const space_rules spatial_space = {rigid_open,   rigid_sample, rigid_sample_goal, direct_distance,
                                   direct_steer, admit,        certify,           direct_trace};
