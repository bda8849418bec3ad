#include "geometry/cars/car_curve.h"
#include "tests/unit/fixture.h"

SUITE(car_curves);

static car_curve (*const curves[])(pose goal) = {dubins_curve, reeds_shepp_curve};

static pose end_of(car_curve curve) {
    pose at = {{0, 0}, 0};
    for (size_t i = 0; i < MOST_CURVE_PIECES; i++)
        at = car_drive(at, curve.steering[i], curve.lengths[i], 1);
    return at;
}

/* Pieces of no length, of whole quarter turns and of a hair's length are where rounding adds loops. */
static car_curve random_curve(rng *rng, bool reverses) {
    car_curve curve = {.length = 0};
    for (size_t i = 0, count = 1 + rng_below(rng, MOST_CURVE_PIECES); i < count; i++) {
        const double lengths[] = {rng_between(rng, 0, 1), rng_between(rng, 0, 4), M_PI / 2, M_PI,
                                  pow(10, rng_between(rng, -5, 0))};
        curve.steering[i] = (int)rng_below(rng, 3) - 1;
        curve.lengths[i] =
            lengths[rng_below(rng, COUNT_OF(lengths))] * (reverses && rng_below(rng, 2) ? -1 : 1);
        curve.length += fabs(curve.lengths[i]);
    }
    return curve;
}

Test(car_curves, each_ends_at_its_goal_and_no_other_way_there_is_shorter) {
    for (uint64_t seed = 0; seed < 200000; seed++) {
        rng rng = {seed};
        car_curve other = random_curve(&rng, seed % 2);
        pose goal = end_of(other);
        car_curve best = curves[seed % 2](goal);
        pose end = end_of(best);
        bool forwards = best.lengths[0] >= 0 && best.lengths[1] >= 0 && best.lengths[2] >= 0;
        if (vec_distance(end.at, goal.at) > 1e-7 || turn_between(end.heading, goal.heading) > 1e-7 ||
            best.length > other.length + 1e-5 || !(forwards || seed % 2))
            cr_assert_fail("seed %lu: %g off, and %.9g against %.9g", seed, vec_distance(end.at, goal.at),
                           best.length, other.length);
    }
}

Test(car_curves, the_classic_lengths) {
    cr_expect_float_eq(dubins_curve((pose){{0, 0}, M_PI}).length, 7 * M_PI / 3, 1e-12);
    cr_expect_float_eq(dubins_curve((pose){{-1, 0}, 0}).length, 2 * M_PI + 1, 1e-12);
    cr_expect_float_eq(reeds_shepp_curve((pose){{0, 0}, M_PI}).length, M_PI, 1e-12);
    cr_expect_float_eq(reeds_shepp_curve((pose){{-1, 0}, 0}).length, 1, 1e-12);
}
