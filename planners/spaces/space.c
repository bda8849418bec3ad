#include "planners/spaces/space.h"

#include <string.h>

const space_rules *space_rules_for(const robot *robot) {
    static const space_rules *const rules[] = {[ROBOT_PLANAR] = &planar_space,
                                               [ROBOT_SPATIAL] = &spatial_space,
                                               [ROBOT_TEAM] = &team_space,
                                               [ROBOT_LINKAGE] = &linkage_space};
    return robot_has_wheels(robot) ? &wheeled_space : rules[robot->kind];
}

bool space_open(space *result, const robot *robot, const scene *scene, terrain terrain, weights weights,
                arena *memory) {
    *result = (space){space_rules_for(robot), robot, terrain, scene->bounds, weights, memory};
    return result->rules->open(result, memory);
}

bool space_sample_goal(const space *space, const target *goal, const double *near, rng *rng, double *state) {
    if (!target_is_exact(goal))
        return space->rules->sample_goal(space, goal, near, rng, state);
    memcpy(state, goal->at, space->robot->width * sizeof(double));
    return true;
}

/* Of regions, each joint must get to its nearest point; one that has two regions counts the farther. */
double space_bound_to_goal(const space *space, const double *from, const target *goal) {
    double nearest[MOST_WIDTH], sum = 0;
    if (target_is_exact(goal))
        return space_bound(space, from, goal->at);
    if (goal->at) {
        memcpy(nearest, goal->at, space->robot->width * sizeof(double));
        target_face_like(goal, space->robot, from, nearest);
        return space_bound(space, from, nearest);
    }
    memset(nearest, 0, space->robot->width / 2 * sizeof(double));
    for (const joint_region *region = goal->regions; region < goal->regions + goal->region_count; region++) {
        vec2 joint = {from[2 * region->joint], from[2 * region->joint + 1]};
        double more = vec_distance(joint, region->center) - region->radius - nearest[region->joint];
        nearest[region->joint] += greater(0, more);
        sum += greater(0, more);
    }
    return space->weights.length * sum;
}

/* Notes of 0 claim nothing, which is what stands if admitting stops early. */
double *space_state_of(space *space, const double *configuration, arena *arena) {
    double *state = arena_zeroed(arena, double, space->stride);
    if (state)
        space_admit(space, memcpy(state, configuration, space->robot->width * sizeof(double)));
    return state;
}

bool space_sample_free(space *space, rng *rng, size_t tries, double *state) {
    for (size_t tried = 0; tried < tries && budget_ok_every(space->scratch->budget, 256, tried); tried++) {
        space_sample(space, rng, state);
        if (space_admit(space, state))
            return true;
    }
    return false;
}
