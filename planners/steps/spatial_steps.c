#include "geometry/solids/sweep_solid.h"
#include "planners/motion.h"

static void measure(const robot *robot, const double *from, const double *to, path_measure *sum) {
    (void)robot;
    flight step = flight_between(pose3_of(from), pose3_of(to));
    sum->length += vec3_length(step.travel);
    sum->rotation += step.turn;
}

static const char *fault(const robot *robot, const double *from, const double *to, double slack) {
    (void)robot;
    (void)slack;
    return flight_between(pose3_of(from), pose3_of(to)).turn > M_PI - 1e-9
               ? "a step must turn less than half a turn"
               : NULL;
}

static void blend(const robot *robot, const double *from, const double *to, double share, double *result) {
    (void)robot;
    flight step = flight_between(pose3_of(from), pose3_of(to));
    pose3 between = flight_at(&step, share);
    pose3_store((pose3){between.at, quaternion_unit(between.facing)}, result);
}

uint32_t flight_blocker(const terrain *terrain, const robot *robot, flight step, budget *budget) {
    uint32_t owner = OWNER_NONE;
    for (size_t i = 0; i < 2 && owner == OWNER_NONE && terrain->solids[i]; i++) {
        mover obstacles = mover_at_rest(terrain->solids[i]);
        owner = solids_meet(&(mover){&robot->tree, step}, &obstacles, terrain->slack, budget);
    }
    return owner;
}

static collision sweep(const terrain *terrain, const robot *robot, const double *waypoints, size_t count,
                       arena *scratch) {
    box3 bounds = box3_grown(terrain->bounds, terrain->slack);
    for (size_t i = 0; i == 0 || i + 1 < count; i++) {
        pose3 from = pose3_of(waypoints + 7 * i), to = pose3_of(waypoints + 7 * (i + (count > 1)));
        uint32_t owner = !budget_ok_every(scratch->budget, 64, i) ? OWNER_UNDECIDED
                         : !box3_holds(bounds, from.at) || !box3_holds(bounds, to.at)
                             ? OWNER_BOUNDARY
                             : flight_blocker(terrain, robot, flight_between(from, to), scratch->budget);
        if (owner != OWNER_NONE)
            return (collision){owner, i};
    }
    return (collision){OWNER_NONE, 0};
}

const step_rules spatial_steps = {measure, fault, blend, sweep};
