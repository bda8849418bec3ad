/* Paths, what they cost, and which steps each robot can make. */
#pragma once

#include "geometry/glide.h"
#include "geometry/sweep/sweep.h"
#include "planners/robot.h"
#include "planners/scene.h"

/* Waypoints, each a configuration. A planar robot's can be read and pushed as an array of poses, with
 * headings in [-pi, pi]. */
typedef struct {
    union {
        pose *items;
        double *numbers;
    };
    size_t count, capacity;
} path;

static inline double *path_at(const path *path, const robot *robot, size_t index) {
    return path->numbers + index * robot->width;
}

/* Appends a configuration. False if memory ran out. */
bool path_push(path *path, const robot *robot, const double *configuration, arena *arena);

static inline pose pose_of(const double *configuration) {
    return (pose){{configuration[0], configuration[1]}, configuration[2]};
}

static inline void pose_store(pose pose, double *configuration) {
    configuration[0] = pose.at.x;
    configuration[1] = pose.at.y;
    configuration[2] = pose.heading;
}

/* Where a trip starts, passes or ends: one configuration, or any of a set. */
typedef struct {
    const double *at; /* NULL for regions. Headings that are open have a stand-in. */
    uint32_t open;    /* a bit for each member whose heading or orientation may be any */
    uint32_t region_count;
    const joint_region *regions; /* a linkage's goal: all must be met */
} target;

static inline bool target_is_exact(const target *target) {
    return target->at && !target->open;
}

/* Of a planar robot. */
static inline spot target_spot(const target *target, const robot *robot) {
    return (spot){pose_of(target->at), robot_has_heading(robot) && !target->open};
}

/* Of a planar robot. It points into the spot. */
static inline target target_of(const spot *spot, const robot *robot) {
    return (target){(const double *)&spot->pose, robot_has_heading(robot) && !spot->has_heading};
}

/* Gives the members whose headings are open those that they have in `like`. */
void target_face_like(const target *target, const robot *robot, const double *like, double *configuration);

/* Whether the configuration is one of the target's, but for rounding. */
bool target_met(const target *target, const robot *robot, const double *configuration);

/* cost = length * metres + rotation * radians */
typedef struct {
    double length, rotation;
} weights;

typedef struct {
    double length, rotation, cost;
} path_measure;

/* What the contract says of the steps between waypoints, for one kind of robot. */
typedef struct {
    /* Adds the step's length and rotation. */
    void (*measure)(const robot *robot, const double *from, const double *to, path_measure *sum);
    /* Why the robot cannot make the step, or NULL if it can. `slack` is in metres. */
    const char *(*fault)(const robot *robot, const double *from, const double *to, double slack);
    /* The configuration a share of the way through the step. */
    void (*blend)(const robot *robot, const double *from, const double *to, double share, double *result);
    /* The swept check of steps that have no fault, or of one configuration. Leaves nothing in `scratch`. */
    collision (*sweep)(const terrain *terrain, const robot *robot, const double *waypoints, size_t count,
                       arena *scratch);
} step_rules;

extern const step_rules planar_steps, spatial_steps, team_steps, linkage_steps;

const step_rules *steps_of(const robot *robot);

path_measure path_measure_of(const path *path, const robot *robot, weights weights);

/* Whether a team's members miss each other through a step. False too if the budget stops. */
bool team_stays_apart(const robot *team, const double *from, const double *to, double slack, budget *budget);

/* What a robot in 3D hits during a step, or OWNER_NONE. The bounds are not looked at. */
uint32_t flight_blocker(const terrain *terrain, const robot *robot, flight step, budget *budget);

/* The rest is for planar robots. */

static inline double turn_between(double from, double to) {
    return fabs(angle_wrap(to - from));
}

static inline glide step_glide(const robot *robot, const double *from, const double *to) {
    return glide_between(pose_of(from), pose_of(to), robot_is_car(robot));
}

/* Of a step that is no arc. */
static inline double step_cost(weights weights, pose from, pose to) {
    return weights.length * vec_distance(from.at, to.at) +
           weights.rotation * turn_between(from.heading, to.heading);
}

static inline double steps_cost(weights weights, const pose *poses, size_t count) {
    double cost = 0;
    for (size_t i = 1; i < count; i++)
        cost += step_cost(weights, poses[i - 1], poses[i]);
    return cost;
}

/* Appends a pose, unless the path already ends there. A step of about half a turn, whose direction would
 * be in doubt, is made in two. */
bool path_extend(path *path, pose next, arena *arena);

/* Turns a line of positions into runs and turns on the spot for a round differential robot. It drives
 * forwards, unless it may reverse and that saves cost. The first pose keeps its heading. */
bool path_drive_along(path *line, const robot *robot, const spot *goal, weights weights, arena *arena);
