#include "planners/spaces/manoeuvre.h"

#include "geometry/cars/car_curve.h"

/* Radians, or turning radii: less is rounding. */
#define NOTHING 1e-9

/* Of two motions that are equally good, both directions must choose the same. */
static bool goes_back(const robot *robot, pose from, pose to) {
    return robot->reverse && (from.at.x != to.at.x   ? from.at.x > to.at.x
                              : from.at.y != to.at.y ? from.at.y > to.at.y
                                                     : from.heading > to.heading);
}

static car_curve curve_between(const robot *car, pose from, pose to) {
    vec2 way = vec_turn(vec_sub(to.at, from.at), vec_heading(-from.heading));
    pose goal = {vec_scale(way, 1 / car->turning_radius), angle_wrap(to.heading - from.heading)};
    return car->reverse ? reeds_shepp_curve(goal) : dubins_curve(goal);
}

/* The heading at which a differential robot runs. */
static double run_heading(const robot *robot, pose from, pose to) {
    vec2 way = vec_sub(to.at, from.at);
    double heading = vec_equal(from.at, to.at) ? from.heading : atan2(way.y, way.x);
    if (robot->reverse &&
        turn_between(from.heading, heading) + turn_between(heading, to.heading) > M_PI + NOTHING)
        heading = angle_wrap(heading + M_PI);
    return turn_between(heading, from.heading) < NOTHING ? from.heading
           : turn_between(heading, to.heading) < NOTHING ? to.heading
                                                         : heading;
}

path_measure manoeuvre_measure(const robot *robot, weights weights, pose from, pose to) {
    pose first = goes_back(robot, from, to) ? to : from, last = goes_back(robot, from, to) ? from : to;
    path_measure measure = {vec_distance(from.at, to.at)};
    if (robot_is_car(robot)) {
        car_curve curve = curve_between(robot, first, last);
        measure.length = curve.length * robot->turning_radius;
        for (size_t i = 0; i < MOST_CURVE_PIECES; i++)
            measure.rotation += fabs(curve.steering[i] * curve.lengths[i]);
    } else {
        double heading = run_heading(robot, first, last);
        measure.rotation = turn_between(first.heading, heading) + turn_between(heading, last.heading);
    }
    measure.cost = weights.length * measure.length + weights.rotation * measure.rotation;
    return measure;
}

static void add_curve(manoeuvre *result, const robot *car, pose to) {
    car_curve curve = curve_between(car, result->poses[0], to);
    pose at = result->poses[0];
    for (size_t i = 0; i < MOST_CURVE_PIECES; i++) {
        double length = curve.lengths[i];
        size_t steps = fabs(length) < NOTHING ? 0
                       : curve.steering[i]    ? (size_t)ceil(fabs(length) / (M_PI / 2 + NOTHING))
                                              : 1;
        for (size_t step = 1; step <= steps; step++)
            result->poses[result->count++] =
                car_drive(at, curve.steering[i], length * (double)step / (double)steps, car->turning_radius);
        at = result->poses[result->count - 1];
    }
}

/* A step of about half a turn, whose direction would be in doubt, is made in two. */
static void add_step(manoeuvre *result, pose next) {
    glide step = glide_between(result->poses[result->count - 1], next, false);
    if (fabs(step.turn) >= M_PI - 1e-6)
        result->poses[result->count++] = glide_at(&step, 0.5);
    if (step.turn != 0 || !vec_equal(step.from.at, next.at))
        result->poses[result->count++] = next;
}

/* Steps that are free of cost still get a share. */
static void set_shares(manoeuvre *result, const robot *robot, weights weights) {
    double some = 1e-6 * (weights.length + weights.rotation);
    result->shares[0] = 0;
    for (size_t i = 1; i < result->count; i++) {
        glide step = glide_between(result->poses[i - 1], result->poses[i], robot_is_car(robot));
        result->shares[i] = result->shares[i - 1] + (weights.length + some) * glide_length(&step) +
                            (weights.rotation + some) * fabs(step.turn) + 1e-100;
    }
    for (size_t i = 1; i < result->count; i++)
        result->shares[i] /= result->shares[result->count - 1];
}

void manoeuvre_make(manoeuvre *result, const robot *robot, weights weights, pose from, pose to) {
    bool back = robot_has_wheels(robot) && goes_back(robot, from, to);
    pose first = back ? to : from, last = back ? from : to;
    result->poses[0] = first;
    result->count = 1;
    if (robot_is_car(robot)) {
        add_curve(result, robot, last);
    } else {
        if (robot_has_wheels(robot)) {
            add_step(result, (pose){first.at, run_heading(robot, first, last)});
            add_step(result, (pose){last.at, run_heading(robot, first, last)});
        }
        add_step(result, last);
    }
    result->count += result->count == 1;
    result->poses[result->count - 1] = last;
    for (size_t i = 0; back && i < result->count / 2; i++) {
        pose swapped = result->poses[i];
        result->poses[i] = result->poses[result->count - 1 - i];
        result->poses[result->count - 1 - i] = swapped;
    }
    set_shares(result, robot, weights);
}

pose manoeuvre_at(const manoeuvre *manoeuvre, const robot *robot, double share) {
    size_t i = 1;
    while (i + 1 < manoeuvre->count && manoeuvre->shares[i] < share)
        i++;
    if (share >= manoeuvre->shares[i])
        return manoeuvre->poses[i];
    glide step = glide_between(manoeuvre->poses[i - 1], manoeuvre->poses[i], robot_is_car(robot));
    return glide_at(&step,
                    (share - manoeuvre->shares[i - 1]) / (manoeuvre->shares[i] - manoeuvre->shares[i - 1]));
}
