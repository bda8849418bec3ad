/* A step in the plane: the heading changes evenly while the origin follows a line or a circular arc. */
#pragma once

#include "geometry/body.h"

typedef struct {
    pose from;
    vec2 travel; /* from its first place to its last */
    double turn;
    bool curved; /* whether the origin's direction turns with the heading */
} glide;

/* Turns the short way round. */
static inline glide glide_between(pose from, pose to, bool on_wheels) {
    double turn = angle_wrap(to.heading - from.heading);
    return (glide){from, vec_sub(to.at, from.at), turn, on_wheels && fabs(turn) > 1e-12};
}

/* Of the origin's way. */
static inline double glide_length(const glide *glide) {
    return vec_length(glide->travel) * (glide->curved ? glide->turn / 2 / sin(glide->turn / 2) : 1);
}

/* An arc is worked out from its chord, which stays precise however large the circle. */
static inline pose glide_at(const glide *glide, double share) {
    double half = glide->turn / 2;
    vec2 way = glide->curved ? vec_scale(vec_turn(glide->travel, vec_heading((share - 1) * half)),
                                         sin(share * half) / sin(half))
                             : vec_scale(glide->travel, share);
    return (pose){vec_add(glide->from.at, way), angle_wrap(glide->from.heading + share * glide->turn)};
}
