/* The curve is two circles joined by a tangent or by a third circle. Those that start with a right turn
 * are the mirror images of those that start with a left. */
#include "geometry/cars/car_curve.h"

#define NO_TURN 1e-8

/* In [0, 2 pi), where an angle a hair short of a whole loop is rounding, and none. */
static double turn_to(double angle) {
    angle -= 2 * M_PI * floor(angle / (2 * M_PI));
    return angle > 2 * M_PI - NO_TURN ? 0 : angle;
}

static void consider(car_curve *best, int mirror, int middle, int last, double t, double u, double v) {
    if (t + u + v < best->length)
        *best = (car_curve){{mirror, mirror * middle, mirror * last}, {t, u, v}, t + u + v};
}

/* `apart` runs from the centre of the start's left circle to that of the goal's. Where they nearly
 * coincide its direction is noise, and that of an end will do as well. */
static void try_left_to_left(car_curve *best, int mirror, vec2 apart, double heading) {
    double distance = vec_length(apart), way = atan2(apart.y, apart.x);
    if (fabs(way) * distance < NO_TURN / 8)
        way = 0;
    else if (fabs(angle_wrap(way - heading)) * distance < NO_TURN / 8)
        way = heading;
    consider(best, mirror, STRAIGHT, TURN_LEFT, turn_to(way), distance, turn_to(heading - way));
    if (distance > 4 || best->length < M_PI)
        return;
    double half = acos(distance / 4), first = way + M_PI / 2 + half;
    consider(best, mirror, TURN_RIGHT, TURN_LEFT, turn_to(first), M_PI + 2 * half,
             turn_to(heading - first + M_PI + 2 * half));
}

/* The same to the goal's right circle. */
static void try_left_to_right(car_curve *best, int mirror, vec2 apart, double heading) {
    double square = vec_dot(apart, apart) - 4;
    if (square < -NO_TURN)
        return;
    double run = square > 1e-12 ? sqrt(square) : 0;
    double way = atan2(apart.y * run + 2 * apart.x, apart.x * run - 2 * apart.y);
    consider(best, mirror, STRAIGHT, TURN_RIGHT, turn_to(way), run, turn_to(way - heading));
}

car_curve dubins_curve(pose goal) {
    car_curve best = {.length = INFINITY};
    vec2 facing = vec_heading(goal.heading);
    for (int mirror = 1; mirror >= -1; mirror -= 2) {
        vec2 from_centre = {goal.at.x, mirror * goal.at.y - 1}, left = {-mirror * facing.y, facing.x};
        try_left_to_left(&best, mirror, vec_add(from_centre, left), mirror * goal.heading);
        try_left_to_right(&best, mirror, vec_sub(from_centre, left), mirror * goal.heading);
    }
    return best;
}
