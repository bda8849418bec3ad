/* What the unit tests share: one arena for each test, and scenes, robots and queries made from JSON.
 * Whatever cannot be made fails the test. */
#pragma once

#include "api/request.h"
#include "base/random.h"
#include "planners/roadmap.h"
#include "planners/trip.h"

#include <criterion/criterion.h>

/* Criterion runs each test in a process of its own. Its runner leaks if their timeouts differ. */
extern budget test_budget;
extern arena test_arena;
extern error test_error;
extern reader test_reader;

void fixture_open(void);
void fixture_close(void);
#define SUITE(name) TestSuite(name, .init = fixture_open, .fini = fixture_close, .timeout = 300)

/* printf into the arena. Single quotes become double ones, so that JSON can be written plainly. */
const char *json_text(const char *format, ...) __attribute__((format(printf, 1, 2)));

const scene *scene_of(const char *json);
const robot *robot_of(const char *json);

/* A room of `size` by `size` with blocks and triangles on whole coordinates, which overlap, touch, line up
 * and cross the wall. */
const scene *lattice_scene(uint64_t seed, int size, int obstacles);

/* Builds the roadmap, if the planner has one. `parameters` is JSON. */
query query_of(const scene *scene, const char *planner, const char *robot, const char *parameters);

/* Lays a JSON list of obstacles over the query's scene. */
void query_avoid(query *query, const char *obstacles);

/* Takes away the last that were laid. */
void query_lift(query *query);

/* An end as a request gives it. */
target target_from(const query *query, const char *json);

/* Fails the test if the trip is refused, or its path was stopped by the final check. */
plan plan_between(const query *query, target start, target goal);
plan plan_of(const query *query, spot start, spot goal);

static inline spot spot_at(double x, double y) {
    return (spot){{{x, y}, 0}, false};
}

static inline spot spot_facing(double x, double y, double heading) {
    return (spot){{{x, y}, heading}, true};
}

vec2 random_point(rng *rng, box2 box);
