/* The 48 words come from a few that start with a left turn, by three symmetries: mirroring, swapping
 * forwards for reverse, and driving the pieces in the opposite order. Each formula gives a true curve
 * whatever the signs of its lengths, so none is tested for them: the shortest of all wins. */
#include "geometry/cars/car_curve.h"

enum { L = TURN_LEFT, S = STRAIGHT, R = TURN_RIGHT };

#define QUARTER (M_PI / 2)

typedef struct {
    car_curve best;
    int mirror, gear;
    bool backwards;
    double heading;
} search;

static double wrapped(double angle) {
    return angle - 2 * M_PI * floor(angle / (2 * M_PI) + 0.5);
}

static void consider(search *search, car_curve curve) {
    for (size_t i = 0; i < MOST_CURVE_PIECES; i++)
        curve.length += fabs(curve.lengths[i]);
    if (!(curve.length < search->best.length - 1e-12))
        return;
    search->best.length = curve.length;
    for (size_t i = 0; i < MOST_CURVE_PIECES; i++) {
        size_t from = search->backwards ? MOST_CURVE_PIECES - 1 - i : i;
        search->best.steering[i] = search->mirror * curve.steering[from];
        search->best.lengths[i] = search->gear * curve.lengths[from];
    }
}

/* The words that end on the goal's left circle, whose centre is at `apart` from that of the start's. */
static void try_to_left(search *search, vec2 apart) {
    double distance = vec_length(apart), way = atan2(apart.y, apart.x), heading = search->heading;
    if (!search->backwards)
        consider(search, (car_curve){{L, S, L}, {way, distance, wrapped(heading - way)}});
    if (distance <= 4 && distance / 2 < search->best.length) {
        double u = -2 * asin(distance / 4), t = wrapped(way + u / 2 + M_PI);
        consider(search, (car_curve){{L, R, L}, {t, u, wrapped(heading - t + u)}});
    }
    double run = sqrt(greater(0, distance * distance - 4));
    if (distance >= 2 && QUARTER + fabs(2 - run) < search->best.length) {
        double t = wrapped(way + atan2(run, -2));
        consider(search, (car_curve){{L, R, S, L}, {t, -QUARTER, 2 - run, wrapped(heading - QUARTER - t)}});
    }
}

/* Four arcs, of which the middle two are u and v. */
static void try_four_arcs(search *search, vec2 apart, double u, double v) {
    if (2 * fabs(u) >= search->best.length)
        return;
    double a = sin(u) - sin(u - v), b = cos(u) - cos(u - v) - 1;
    double t = atan2(apart.y * a - apart.x * b, apart.x * a + apart.y * b);
    t = 2 * (cos(u - v) - cos(v) - cos(u)) + 3 < 0 ? wrapped(t + M_PI) : t;
    consider(search, (car_curve){{L, R, L, R}, {t, u, v, wrapped(t - u + v - search->heading)}});
}

static void try_to_right(search *search, vec2 apart) {
    double square = vec_dot(apart, apart), distance = sqrt(square), heading = search->heading;
    double run = square - 4 > 1e-12 ? sqrt(square - 4) : 0;
    if (QUARTER + fabs(2 - distance) < search->best.length) {
        double t = atan2(apart.x, -apart.y);
        consider(search,
                 (car_curve){{L, R, S, R}, {t, -QUARTER, 2 - distance, wrapped(t + QUARTER - heading)}});
    }
    if (search->backwards)
        return;
    if (square > 4 - 1e-12 && run < search->best.length) {
        double t = atan2(apart.y * run + 2 * apart.x, apart.x * run - 2 * apart.y);
        consider(search, (car_curve){{L, S, R}, {t, run, wrapped(t - heading)}});
    }
    if (distance < 2 - 1e-12)
        try_four_arcs(search, apart, acos((2 + distance) / 4), -acos((2 + distance) / 4));
    if (square > 4 + 1e-12 && square <= 20)
        try_four_arcs(search, apart, -acos((20 - square) / 16), -acos((20 - square) / 16));
    if (run >= 4 && M_PI + run - 4 < search->best.length) {
        double t = atan2(run * apart.x - 2 * apart.y, -2 * apart.x - run * apart.y);
        consider(search,
                 (car_curve){{L, R, S, L, R}, {t, -QUARTER, 4 - run, -QUARTER, wrapped(t - heading)}});
    }
}

car_curve reeds_shepp_curve(pose goal) {
    search search = {.best.length = INFINITY};
    vec2 facing = vec_heading(goal.heading);
    const vec2 ends[] = {goal.at, {vec_dot(goal.at, facing), vec_cross(goal.at, facing)}};
    for (unsigned symmetry = 0; symmetry < 8; symmetry++) {
        search.gear = symmetry & 1 ? -1 : 1;
        search.mirror = symmetry & 2 ? -1 : 1;
        search.backwards = symmetry >> 2;
        search.heading = search.gear * search.mirror * goal.heading;
        vec2 end = ends[search.backwards], from_centre = {search.gear * end.x, search.mirror * end.y - 1};
        vec2 left = {-search.gear * search.mirror * facing.y, facing.x};
        try_to_left(&search, vec_add(from_centre, left));
        try_to_right(&search, vec_sub(from_centre, left));
    }
    return search.best;
}
