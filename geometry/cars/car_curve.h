/* The shortest curves of a car whose turning radius is 1, from the origin, facing along x, to a pose. */
#pragma once

#include "geometry/body.h"

enum { TURN_RIGHT = -1, STRAIGHT = 0, TURN_LEFT = 1, MOST_CURVE_PIECES = 5 };

typedef struct {
    int steering[MOST_CURVE_PIECES];
    double lengths[MOST_CURVE_PIECES]; /* below 0 in reverse; 0 for a piece that it does not have */
    double length;
} car_curve;

/* Forwards only (Dubins, 1957). It may miss the pose by 1e-8 of the distance, rather than drive a whole loop
 * to make up for rounding. */
car_curve dubins_curve(pose goal);

/* Both ways (Reeds and Shepp, 1990). */
car_curve reeds_shepp_curve(pose goal);

/* Where a piece leads, for a car of this turning radius. */
static inline pose car_drive(pose from, int steering, double length, double radius) {
    double turn = steering * length, chord = steering ? 2 * sin(length / 2) : length;
    return (pose){vec_step(from.at, vec_heading(from.heading + turn / 2), chord * radius),
                  angle_wrap(from.heading + turn)};
}
