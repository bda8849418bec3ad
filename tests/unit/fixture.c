#include "tests/unit/fixture.h"

#include "api/configuration_json.h"
#include "api/obstacle_json.h"
#include "api/scene_json.h"

#include <stdarg.h>
#include <stdio.h>

budget test_budget;
arena test_arena;
error test_error;
reader test_reader = {&test_arena, &test_error};
static workspace work;
static overlay overlays[256];
static size_t overlay_count;

void fixture_open(void) {
    test_arena = arena_make(&test_budget);
    work.arena = arena_make(&test_budget);
}

void fixture_close(void) {
    while (overlay_count > 0)
        overlay_close(&overlays[--overlay_count]);
    workspace_free(&work);
    arena_free(&test_arena);
}

const char *json_text(const char *format, ...) {
    va_list measuring, writing;
    va_start(measuring, format);
    va_copy(writing, measuring);
    size_t size = (size_t)vsnprintf(NULL, 0, format, measuring) + 1;
    char *json = arena_new(&test_arena, char, size);
    vsnprintf(json, size, format, writing);
    va_end(writing);
    va_end(measuring);
    for (char *quote = json; (quote = strchr(quote, '\''));)
        *quote = '"';
    return json;
}

static void require(bool made) {
    cr_assert(made, "%s %s", test_error.pointer, test_error.detail);
}

const scene *scene_of(const char *json) {
    scene *made = arena_new(&test_arena, scene, 1);
    require(scene_from_document(&test_reader, span_of(json_text("%s", json)), made));
    return made;
}

const robot *robot_of(const char *json) {
    robot *made = arena_new(&test_arena, robot, 1);
    require(robot_from_document(&test_reader, span_of(json_text("%s", json)), made));
    return made;
}

vec2 random_point(rng *rng, box2 box) {
    double x = rng_between(rng, box.min.x, box.max.x);
    return (vec2){x, rng_between(rng, box.min.y, box.max.y)};
}

static void write_lattice_obstacle(text *out, rng *rng, int size) {
    vec2 low = random_point(rng, (box2){{-1, -1}, {size, size}}),
         extent = random_point(rng, (box2){{1, 1}, {5, 5}});
    double x = floor(low.x), y = floor(low.y), right = x + floor(extent.x), top = y + floor(extent.y);
    chain ring = {(vec2[]){{x, y}, {right, y}, {right, top}, {x, top}}, 4};
    if (rng_below(rng, 3) == 0) {
        ring.points[rng_below(rng, 4)] = ring.points[3];
        ring.count = 3;
    }
    write_open(out, '{');
    write_key(out, "polygon");
    write_chain(out, ring);
    write_close(out, '}');
}

const scene *lattice_scene(uint64_t seed, int size, int obstacles) {
    rng rng = {seed};
    text json = {.budget = &test_budget};
    text_format(&json, "{'boundary':[[0,0],[%d,0],[%d,%d],[0,%d]],'obstacles':[", size, size, size, size);
    for (int i = 0; i < obstacles; i++)
        write_lattice_obstacle(&json, &rng, size);
    text_append(&json, "]}", 3);
    const scene *made = scene_of(json.bytes);
    text_free(&json);
    return made;
}

query query_of(const scene *scene, const char *planner, const char *robot, const char *parameters) {
    query made = {
        .scene = scene, .terrain = terrain_of(scene, NULL), .simplify = true, .seed = 1, .work = &work};
    roadmap roadmap = {0};
    require(recipe_from_documents(&test_reader, planner, span_of(json_text("%s", robot)),
                                  span_of(json_text("%s", parameters)), (span){0}, &made.recipe));
    require(recipe_check(&made.recipe, scene, &test_arena, &test_error));
    cr_assert(!made.recipe.planner->build || roadmap_build(&roadmap, scene, &made.recipe, &test_arena));
    made.map = roadmap.map;
    made.weights = made.recipe.weights;
    return made;
}

void query_avoid(query *query, const char *obstacles) {
    json_t *list = json_parse(&test_reader, span_of(json_text("%s", obstacles)), MOST_BODY_BYTES);
    obstacle_array read = {0};
    cr_assert_lt(overlay_count, COUNT_OF(overlays));
    overlay *made = &overlays[overlay_count++];
    require(list && read_obstacles(&test_reader, list, 1000, &read) &&
            overlay_make(made, query->scene, read.items, read.count, &test_arena, &test_error));
    json_decref(list);
    query->overlay = made;
    query->terrain = terrain_of(query->scene, made);
}

void query_lift(query *query) {
    overlay_close(&overlays[--overlay_count]);
    query->overlay = NULL;
    query->terrain = terrain_of(query->scene, NULL);
}

target target_from(const query *query, const char *json) {
    json_t *value = json_parse(&test_reader, span_of(json_text("%s", json)), MOST_BODY_BYTES);
    target read = {0};
    require(value && read_target(&test_reader, value, query->scene, query->recipe.robot, false, &read));
    json_decref(value);
    return read;
}

plan plan_between(const query *query, target start, target goal) {
    plan planned;
    refusal refusal;
    bool answered = trip_plan(query, start, goal, &planned, &refusal);
    if (!answered || planned.stopped_at_gate) {
        text ends = {.budget = &test_budget};
        write_configuration(&ends, query->recipe.robot, start.at);
        write_configuration(&ends, query->recipe.robot, goal.at ? goal.at : start.at);
        cr_assert_fail("%.*s: %s", (int)ends.size, ends.bytes,
                       answered ? planned.reason : refusal.error.detail);
    }
    return planned;
}

plan plan_of(const query *query, spot start, spot goal) {
    return plan_between(query, (target){(double *)&start.pose}, target_of(&goal, query->recipe.robot));
}
