/* A robot: its shape, and how it may move. Its configuration is `width` numbers:
 *
 *   planar    x, y and a heading, which is 0 if it has none: a `pose`
 *   spatial   x, y, z and a unit quaternion, which is (0, 0, 0, 1) if it never turns: a `pose3`
 *   team      those of its members, one after another
 *   linkage   x and y of each joint */
#pragma once

#include "geometry/body.h"
#include "geometry/solids/solid_tree.h"
#include "planners/linkage/linkage.h"

enum { MOST_FOOTPRINT_VERTICES = 256, MOST_ROBOT_TRIANGLES = 100000, MOST_MEMBERS = 16 };

/* No configuration has more numbers. */
enum { MOST_WIDTH = 128 };

#define DRIVE_LIST(X)               \
    X(OMNI, "omni")                 \
    X(TRANSLATE, "translate")       \
    X(DIFFERENTIAL, "differential") \
    X(DUBINS, "dubins")             \
    X(REEDS_SHEPP, "reeds_shepp")

typedef enum {
#define X(id, name) DRIVE_##id,
    DRIVE_LIST(X)
#undef X
        DRIVE_COUNT
} drive;

extern const char *const drive_names[DRIVE_COUNT];

typedef enum { ROBOT_PLANAR, ROBOT_SPATIAL, ROBOT_TEAM, ROBOT_LINKAGE } robot_kind;

/* Metres, radians and seconds. 0 where not given. */
typedef struct {
    double speed, acceleration, turn_speed, turn_acceleration;
} limits;

typedef struct robot {
    robot_kind kind;
    drive drive;
    double clearance, turning_radius;
    bool reverse;
    limits limits;

    /* Its shape as given, by kind. */
    double radius;
    chain footprint; /* empty for a point or a disc */
    solid solid;
    const struct robot *members; /* all planar, or all spatial */
    size_t member_count;
    linkage linkage;

    /* Made by robot_finish. */
    size_t width;
    double reach; /* from the origin to the farthest vertex; of a team, the greatest */
    body body;    /* planar; its pad is the radius and the clearance */
    solid_tree tree;
} robot;

/* Checks the shape and makes the last fields, once the others are set. Errors point into the shape. */
bool robot_finish(robot *robot, arena *arena, error *err);

/* A robot that is no team is its own only member. */
static inline size_t robot_member_count(const robot *robot) {
    return robot->kind == ROBOT_TEAM ? robot->member_count : 1;
}

static inline const robot *robot_member(const robot *robot, size_t index) {
    return robot->kind == ROBOT_TEAM ? &robot->members[index] : robot;
}

/* Of the scenes that it moves in: 2 or 3. */
static inline unsigned robot_dimension(const robot *robot) {
    return robot_member(robot, 0)->kind == ROBOT_SPATIAL ? 3 : 2;
}

static inline bool robot_is_car(const robot *robot) {
    return robot->drive == DRIVE_DUBINS || robot->drive == DRIVE_REEDS_SHEPP;
}

/* Whether it moves only along its heading. */
static inline bool robot_has_wheels(const robot *robot) {
    return robot->drive == DRIVE_DIFFERENTIAL || robot_is_car(robot);
}

/* Whether the room that a rigid robot takes depends on its heading or orientation. */
static inline bool robot_shape_turns(const robot *robot) {
    return robot->drive != DRIVE_TRANSLATE && (robot->footprint.count > 0 || robot->kind == ROBOT_SPATIAL);
}

/* Whether a rigid robot's configurations have a heading or an orientation. */
static inline bool robot_has_heading(const robot *robot) {
    return robot_has_wheels(robot) || robot_shape_turns(robot);
}

/* Of its body alone. */
uint64_t robot_shape_hash(uint64_t seed, const robot *robot);

/* Of the ways in which it may move. */
uint64_t robot_drive_hash(uint64_t seed, const robot *robot);
