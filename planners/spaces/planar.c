/* A rigid robot in the plane that can move in any direction. */
#include "geometry/sweep/sweep_car.h"
#include "geometry/sweep/sweep_pair.h"
#include "geometry/sweep/sweep_quick.h"
#include "planners/spaces/rigid.h"

bool planar_admit(space *space, double *state) {
    const body *body = &space->robot->body;
    pose at = pose_of(state);
    state[3] = rigid_room_wanted(space);
    guess guess = stand_guess(&space->terrain, body, at, &state[3]);
    if (guess != GUESS_CLEAR) {
        state[3] = -space->terrain.slack;
        return guess == GUESS_UNSURE && sweep_pose(&space->terrain, body, at, space->scratch) == OWNER_NONE;
    }
    vec2 core = body_is_round(body) ? at.at : vec_add(at.at, vec_turn(body->core, vec_heading(at.heading)));
    return !terrain_enclosing_layer(&space->terrain, core);
}

/* A point that touches nothing at either end is tested as a tiny disc, which is much quicker. */
bool planar_step_is_free(const space *space, pose from, pose to, bool touches) {
    const terrain *terrain = &space->terrain;
    const body *own = &space->robot->body;
    glide step = glide_between(from, to, robot_is_car(space->robot));
    guess guess = body_is_round(own) ? GUESS_UNSURE : sweep_guess(terrain, own, &step);
    if (guess != GUESS_UNSURE)
        return guess == GUESS_CLEAR;
    if (robot_is_car(space->robot) && touches && is_speck(terrain, own))
        return sweep_car_path(terrain, own, (pose[]){from, to}, 2, space->scratch).owner == OWNER_NONE;
    if (robot_is_car(space->robot))
        return sweep_arc(terrain, own, &step, space->scratch->budget) == OWNER_NONE;
    body speck = body_round(greater(own->pad, terrain->slack));
    return sweep_step(terrain, body_is_round(own) && !touches ? &speck : own, from, to, space->scratch) ==
           OWNER_NONE;
}

static bool certify(space *space, const double *from, const double *to) {
    pose a = pose_of(from), b = pose_of(to);
    return rigid_is_spared(space, from, to, vec_distance(a.at, b.at), turn_between(a.heading, b.heading)) ||
           planar_step_is_free(space, a, b, from[3] < 0 || to[3] < 0);
}

const space_rules planar_space = {rigid_open,   rigid_sample, rigid_sample_goal, direct_distance,
                                  direct_steer, planar_admit, certify,           direct_trace};
