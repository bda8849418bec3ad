/* A robot: its shape, and how it may move. */
#pragma once

#include "geometry/body.h"

#define MOST_FOOTPRINT_VERTICES 256

#define DRIVE_LIST(X)         \
    X(OMNI, "omni")           \
    X(TRANSLATE, "translate") \
    X(DIFFERENTIAL, "differential")

typedef enum {
#define X(id, name) DRIVE_##id,
    DRIVE_LIST(X)
#undef X
        DRIVE_COUNT
} drive;

extern const char *const drive_names[DRIVE_COUNT];

/* Metres, radians and seconds. 0 where not given. */
typedef struct {
    double speed, acceleration, turn_speed, turn_acceleration;
} limits;

typedef struct {
    double radius;
    chain footprint; /* as given; empty for a point or a disc */
    double clearance;
    drive drive;
    bool reverse;
    limits limits;
    body body; /* made by robot_finish; its pad is the radius and the clearance */
} robot;

/* Checks the footprint and makes the body, once the other fields are set. */
bool robot_finish(robot *robot, arena *arena, error *err);

/* Whether its configurations have a heading. */
static inline bool robot_has_heading(const robot *robot) {
    return robot->drive == DRIVE_DIFFERENTIAL || (robot->drive == DRIVE_OMNI && robot->footprint.count > 0);
}

/* Whether the room that it takes depends on its heading. */
static inline bool robot_shape_turns(const robot *robot) {
    return robot->drive != DRIVE_TRANSLATE && robot->footprint.count > 0;
}

/* Of its body alone. */
uint64_t robot_shape_hash(uint64_t seed, const robot *robot);
