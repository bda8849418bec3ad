#include "planners/rvg/tidy.h"

static double hop_cost(weights weights, pose from, const hop *hop) {
    return step_cost(weights, from, hop->poses[0]) + steps_cost(weights, hop->poses, hop->count);
}

/* The robot can only go where the disc inside it can, which is far quicker to ask. */
static bool core_forbids(const rvg_map *map, vec2 from, vec2 to) {
    const mesh *mesh = &map->core.mesh;
    point target = point_of(map, to);
    site eye;
    return vec_equal(map->core.center, (vec2){0, 0}) &&
           mesh_nearest_site(mesh, frame_to_grid(&map->frame, from), 0, &eye) &&
           !sight_between(mesh, eye, target) && mesh_component(mesh, mesh_locate(mesh, target)) != NO_INDEX &&
           map->core.radius > 0;
}

static bool hop_is_free(probe *probe, pose from, const hop *hop) {
    for (size_t i = 0; i < hop->count; from = hop->poses[i++])
        if ((!vec_equal(from.at, hop->poses[i].at) || from.heading != hop->poses[i].heading) &&
            !probe_step(probe, from, hop->poses[i]))
            return false;
    return true;
}

static hop run_at(pose from, pose to, bool any_way, double heading) {
    heading = turn_between(from.heading, heading) < 1e-9 ? from.heading
              : turn_between(to.heading, heading) < 1e-9 ? to.heading
                                                         : angle_wrap(heading);
    return (hop){{{from.at, heading}, {to.at, heading}, to}, any_way ? 2 : 3};
}

/* The hops that the drive can make, the cheapest first, and forwards before backwards. */
static size_t list_hops(const tidier *tidier, pose from, pose to, bool any_way, hop hops[2]) {
    vec2 travel = vec_sub(to.at, from.at);
    if (tidier->robot->drive == DRIVE_OMNI || vec_equal(from.at, to.at)) {
        hops[0] = (hop){{{to.at, any_way ? from.heading : to.heading}}, 1};
        return 1;
    }
    double heading = atan2(travel.y, travel.x);
    hop forwards = run_at(from, to, any_way, heading), backwards = run_at(from, to, any_way, heading + M_PI);
    weights turning = {0, 1};
    bool backs_up = tidier->robot->reverse &&
                    hop_cost(turning, from, &backwards) < hop_cost(turning, from, &forwards) - 1e-9;
    hops[0] = backs_up ? backwards : forwards;
    hops[1] = backs_up ? forwards : backwards;
    return tidier->robot->reverse ? 2 : 1;
}

bool hop_find(const tidier *tidier, pose from, pose to, bool any_way, double most, hop *found) {
    if (!vec_equal(from.at, to.at) && core_forbids(tidier->probe->map, from.at, to.at))
        return false;
    hop hops[2];
    for (size_t i = 0, count = list_hops(tidier, from, to, any_way, hops); i < count; i++) {
        *found = hops[i];
        if (hop_cost(tidier->weights, from, found) <= most && hop_is_free(tidier->probe, from, found))
            return true;
    }
    return false;
}
