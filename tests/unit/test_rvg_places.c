/* The rvg planner in the places that are hard for a robot that turns. */
#include "tests/unit/fixture.h"

#include <string.h>

SUITE(rvg_places);

/* Raise it for a longer hunt. */
#define SEEDS 1

#define CART "'footprint': [[-0.75,-0.5],[0.75,-0.5],[0.75,0.5],[-0.75,0.5]]"
#define FORKLIFT "'footprint': [[-0.3,-0.5],[1.2,-0.5],[1.2,0.5],[-0.3,0.5]]"
#define OMNI "'drive': 'omni'"
#define DIFFERENTIAL "'drive': 'differential'"
#define FORWARDS "'drive': 'differential', 'reverse': false"
#define ROOM "[[-10,-5],[10,-5],[10,5],[-10,5]]"

static const char *const drives[] = {OMNI, DIFFERENTIAL, FORWARDS};

/* A ring as JSON, turned about the origin. */
static const char *turned_ring(const vec2 *points, size_t count, double angle) {
    const char *json = "";
    for (size_t i = 0; i < count; i++) {
        vec2 p = vec_turn(points[i], vec_heading(angle));
        json = json_text("%s%s[%.17g,%.17g]", json, i ? "," : "", p.x, p.y);
    }
    return json_text("[%s]", json);
}

static query query_inside(const char *boundary, const char *shape, const char *drive) {
    return query_of(scene_of(json_text("{'boundary': %s}", boundary)), "auto",
                    json_text("{%s, %s}", shape, drive), "{}");
}

static spot turned_spot(double x, double y, double heading, double angle) {
    return (spot){{vec_turn((vec2){x, y}, vec_heading(angle)), heading + angle}, true};
}

static path_measure measure_of(const query *query, spot start, spot goal) {
    plan planned = plan_of(query, start, goal);
    cr_assert_eq(planned.status, PLAN_FOUND, "[%g, %g, %g] to [%g, %g, %g]: %s", start.pose.at.x,
                 start.pose.at.y, start.pose.heading, goal.pose.at.x, goal.pose.at.y, goal.pose.heading,
                 planned.reason);
    return planned.measure;
}

Test(rvg_places, a_dock_with_a_centimetre_to_spare_is_entered_and_left) {
    const vec2 ring[] = {{-0.76, -0.51}, {4, -0.51}, {4, -5},   {12, -5},
                         {12, 5},        {4, 5},     {4, 0.51}, {-0.76, 0.51}};
    rng rng = {1};
    for (size_t round = 0; round < SEEDS * 9; round++) {
        double angle = rng_between(&rng, -M_PI, M_PI);
        query query = query_inside(turned_ring(ring, COUNT_OF(ring), angle), CART, drives[round % 3]);
        spot outwards = turned_spot(0, 0, 0, angle), inwards = turned_spot(0, 0, M_PI, angle);
        spot away = turned_spot(6, 3.5, 2, angle);
        cr_assert_lt(measure_of(&query, outwards, away).length, 9);
        cr_assert_lt(measure_of(&query, away, inwards).length, 9);
        cr_assert_eq(plan_of(&query, outwards, inwards).status, PLAN_FOUND);
        cr_assert_eq(plan_of(&query, inwards, away).status, round % 3 == 2 ? PLAN_NOT_FOUND : PLAN_FOUND);
    }
}

Test(rvg_places, an_aisle_that_fits_no_slice_is_driven_at_its_own_heading) {
    const vec2 ring[] = {{-10, -5}, {-4, -5}, {-4, -0.52}, {5, -0.52}, {5, -5}, {11, -5},
                         {11, 5},   {4, 5},   {4, 0.52},   {-3, 0.52}, {-3, 5}, {-10, 5}};
    rng rng = {2};
    for (size_t round = 0; round < SEEDS * 12; round++) {
        double angle = rng_between(&rng, -M_PI, M_PI);
        query query = query_inside(turned_ring(ring, COUNT_OF(ring), angle), round % 2 ? CART : FORKLIFT,
                                   drives[round % 3]);
        spot west = turned_spot(-7, 3, 1, angle), east = turned_spot(8, -3, -2, angle);
        cr_assert_lt(measure_of(&query, west, east).length, 20);
        cr_assert_lt(measure_of(&query, east, west).length, 20);
        measure_of(&query, turned_spot(0, 0.005, 0.01, angle), east);
        measure_of(&query, west, (spot){turned_spot(1, 0, 0, angle).pose, false});
    }
}

Test(rvg_places, so_is_a_door_that_is_flush_with_a_wall) {
    const vec2 ring[] = {{-14, 0}, {14, 0}, {14, 6}, {1, 6}, {1, 1.1}, {-1, 1.1}, {-1, 6}, {-14, 6}};
    rng rng = {3};
    for (size_t round = 0; round < SEEDS * 6; round++) {
        double angle = rng_between(&rng, -M_PI, M_PI);
        query query = query_inside(turned_ring(ring, COUNT_OF(ring), angle), round % 2 ? CART : FORKLIFT,
                                   drives[round % 3]);
        spot west = turned_spot(-11, 3, 1, angle), east = turned_spot(11, 3, -2, angle);
        cr_assert_lt(measure_of(&query, west, east).length, 27);
        cr_assert_lt(measure_of(&query, east, west).length, 27);
    }
}

Test(rvg_places, a_robot_parked_along_a_wall_gets_away_and_back) {
    for (size_t round = 0; round < 6; round++) {
        query query = query_inside(ROOM, round % 2 ? CART : FORKLIFT, drives[round % 3]);
        spot parked = spot_facing(0, -4.49, 0), away = spot_facing(-3, 2, 2);
        cr_assert_lt(measure_of(&query, parked, away).length, 20);
        cr_assert_lt(measure_of(&query, away, parked).length, 20);
    }
}

Test(rvg_places, a_beam_is_carried_round_the_bend_of_a_corridor) {
    const char *corridor = "[[0,0],[10,0],[10,1.5],[1.5,1.5],[1.5,10],[0,10]]";
    query query =
        query_of(scene_of(json_text("{'boundary': %s}", corridor)), "rvg",
                 "{'footprint': [[-1.7,-0.1],[1.7,-0.1],[1.7,0.1],[-1.7,0.1]]}", "{'resolution': 120}");
    path_measure measure = measure_of(&query, spot_facing(8, 0.75, 0), spot_facing(0.75, 8, -M_PI / 2));
    cr_assert(measure.length < 15 && fabs(measure.rotation - M_PI / 2) < 1e-6);
    plan other_way = plan_of(&query, spot_facing(8, 0.75, 0), spot_facing(0.75, 8, M_PI / 2));
    cr_assert(other_way.status == PLAN_NOT_FOUND && strstr(other_way.reason, "params.resolution"));
}

Test(rvg_places, a_pallet_on_open_floor_is_passed_without_a_turn) {
    const char *const pallets[] = {"{'polygon': [[-1,-1],[1,-1],[1,1],[-1,1]]}",
                                   "{'circle': {'center': [0,0], 'radius': 1}}",
                                   "{'wall': {'points': [[-1,-1],[0,0],[-1,1]], 'thickness': 0.1}}"};
    for (size_t round = 0; round < 9; round++) {
        query query = query_inside(ROOM, CART, drives[round % 3]);
        query_avoid(&query, json_text("[%s]", pallets[round / 3]));
        path_measure measure = measure_of(&query, spot_facing(-8, 0, 0), spot_facing(8, 0, 0));
        cr_assert(measure.length < 16.6 && measure.rotation < (round % 3 ? 1.2 : 1e-9));
        measure_of(&query, spot_facing(-1.82, 0, round % 3 == 2 ? M_PI : 0), spot_facing(8, 0, 0));
    }
}

Test(rvg_places, a_gap_beside_a_closure_is_used_and_a_sealed_room_is_proved_so) {
    for (size_t round = 0; round < 3; round++) {
        query query = query_inside(ROOM, CART, drives[round]);
        spot start = spot_facing(-6, 0, 1), goal = spot_facing(6, 0, 1);
        query_avoid(
            &query,
            "[{'polygon': [[-1,-6],[1,-6],[1,1],[-1,1]]}, {'polygon': [[-1,2.3],[1,2.3],[1,6],[-1,6]]}]");
        cr_assert_lt(measure_of(&query, start, goal).length, 13);
        query_avoid(&query, "[{'polygon': [[-1,-6],[1,-6],[1,4.1],[-1,4.1]]}]");
        cr_assert_eq(plan_of(&query, start, goal).status, PLAN_NO_PATH);
    }
}

/* The disc inside the cart is 1 m across. */
Test(rvg_places, no_path_is_said_only_where_the_disc_inside_cannot_pass) {
    for (int millimetres = 900; millimetres <= 1010; millimetres += 55) {
        double half = millimetres / 2e3;
        const scene *door =
            scene_of(json_text("{'boundary': " ROOM ", 'obstacles': [{'circle': {'center': [0,%g], "
                               "'radius': 3}}, {'circle': {'center': [0,%g], 'radius': 3}}]}",
                               3 + half, -3 - half));
        query query = query_of(door, "rvg", "{" CART "}", "{'resolution': 8}");
        plan_status status = plan_of(&query, spot_facing(-7, 3, 1), spot_facing(7, 3, 1)).status;
        cr_assert_eq(status == PLAN_NO_PATH, millimetres < 1000);
    }
}

Test(rvg_places, absurd_robots_are_served_or_refused) {
    const scene *scene =
        scene_of("{'boundary': " ROOM ", 'obstacles': [{'polygon': [[-1,-3],[1,-3],[0,3]]}]}");
    vec2 star[256];
    for (size_t i = 0; i < COUNT_OF(star); i++)
        star[i] = vec_scale(vec_heading(2 * M_PI * (double)i / 256), i % 32 ? 0.5 : 0.3);
    const struct {
        const char *footprint;
        int resolution;
        vec2 origin;
    } robots[] = {{"[[-1e-7,-1e-7],[1e-7,0],[0,1e-7]]", 36},
                  {"[[-0.5,0],[0.5,0],[0,1e-6]]", 36},
                  {"[[-0.5,-0.3],[0.5,-0.3],[0.5,0.3],[-0.5,0.3]]", 720},
                  {turned_ring(star, COUNT_OF(star), 0), 5},
                  {"[[1000,0],[1000.5,0],[1000,0.5]]", 36, {-1000, 0}}};
    for (size_t i = 0; i < COUNT_OF(robots); i++) {
        query query = query_of(scene, "rvg", json_text("{'footprint': %s}", robots[i].footprint),
                               json_text("{'resolution': %d}", robots[i].resolution));
        double x = robots[i].origin.x;
        plan planned = plan_of(&query, spot_facing(x - 5, 0, 0), spot_facing(x + 5, 0, 0));
        cr_assert(x == 0 ? planned.status == PLAN_FOUND : planned.status != PLAN_NO_PATH, "robot %zu", i);
    }
    query huge = query_of(scene, "rvg", "{'footprint': [[-1e7,-1e7],[1e7,-1e7],[0,1e7]]}", "{}");
    plan planned;
    refusal refusal;
    cr_assert(!trip_plan(&huge, target_from(&huge, "[-5, 0, 0]"), target_from(&huge, "[5, 0, 0]"), &planned,
                         &refusal));
    cr_assert_eq(refusal.error.code, ERROR_START_BLOCKED);
}
