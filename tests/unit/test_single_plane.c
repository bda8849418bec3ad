#include "planners/single/plane/field.h"
#include "tests/unit/fixture.h"

SUITE(single_plane);

enum { SIZE = 12, SIDE = 2 * SIZE, CELLS = SIDE * SIDE };

static const char *const cart = "'footprint':[[-0.5,-0.25],[0.5,-0.25],[0.5,0.25],[-0.5,0.25]]";

static pose centre_of(int cell) {
    int column = cell % SIDE, row = cell / SIDE;
    return (pose){{0.25 + 0.5 * column, 0.25 + 0.5 * row}, 0};
}

static bool is_free(const query *query, pose from, pose to) {
    return sweep_path(&query->terrain, &query->recipe.robot->body, (pose[]){from, to}, 2, &test_arena)
               .owner == OWNER_NONE;
}

/* Dijkstra's search over the cells' centres, by the final check alone. */
static void true_costs(const query *query, int source, int connectivity, double costs[CELLS]) {
    bool done[CELLS] = {0};
    for (int i = 0; i < CELLS; i++)
        costs[i] = i == source ? 0 : INFINITY;
    for (int next = source; next >= 0;) {
        done[next] = true;
        for (int i = 0; i < CELLS; i++) {
            double step = vec_distance(centre_of(next).at, centre_of(i).at);
            if (!done[i] && step < (connectivity == 4 ? 0.6 : 0.8) &&
                is_free(query, centre_of(next), centre_of(i)))
                costs[i] = lesser(costs[i], costs[next] + step);
        }
        next = -1;
        for (int i = 0; i < CELLS; i++)
            next = !done[i] && costs[i] < (next < 0 ? INFINITY : costs[next]) ? i : next;
    }
}

static int free_cell(const query *query, rng *rng) {
    for (;;) {
        int cell = (int)rng_below(rng, CELLS);
        if (is_free(query, centre_of(cell), centre_of(cell)))
            return cell;
    }
}

/* An end is joined straight to the four centres round it, which with four neighbours may cut one corner. */
Test(single_plane, grid_finds_the_cheapest_path_of_its_grid) {
    for (uint64_t seed = 1; seed <= 12; seed++) {
        int connectivity = seed % 2 ? 8 : 4, weight = seed % 3 ? 1 : 3;
        query query = query_of(lattice_scene(seed, SIZE, 12), "grid", "{'radius':0.15}",
                               json_text("{'cell':0.5,'connectivity':%d,'weight':%d}", connectivity, weight));
        query.simplify = false;
        rng rng = {seed};
        double costs[CELLS], corners = connectivity == 4 ? 2 - M_SQRT2 : 0;
        int source = free_cell(&query, &rng);
        true_costs(&query, source, connectivity, costs);
        for (int trips = 0; trips < 6; trips++) {
            int cell = free_cell(&query, &rng);
            plan planned = plan_of(&query, (spot){centre_of(source)}, (spot){centre_of(cell)});
            double cost = planned.status == PLAN_FOUND ? planned.measure.cost : INFINITY;
            cr_assert_leq(cost, weight * costs[cell] + 1e-6, "seed %lu", seed);
            cr_assert(cost >= costs[cell] - corners - 1e-6 || (connectivity == 4 && isinf(costs[cell])),
                      "seed %lu", seed);
        }
    }
}

Test(single_plane, a_point_does_not_slip_through_a_pinch_at_a_cells_centre) {
    const scene *scene =
        scene_of("{'boundary':[[0,0],[6,0],[6,6],[0,6]],'obstacles':["
                 "{'polygon':[[0,3],[3,3],[3,6],[0,6]]},{'polygon':[[3,0],[6,0],[6,3],[3,3]]}]}");
    query query = query_of(scene, "grid", "{}", "{'cell':2}");
    plan planned = plan_of(&query, spot_at(1, 1), spot_at(5, 5));
    cr_assert(planned.status == PLAN_NOT_FOUND && strstr(planned.reason, "smaller cell"));
}

Test(single_plane, grid_backs_out_of_an_aisle_too_narrow_to_turn_in) {
    const scene *scene =
        scene_of("{'boundary':[[0,0],[3,0],[3,1.2],[7,1.2],[7,2],[3,2],[3,3],[0,3]],'obstacles':[]}");
    for (int reverse = 0; reverse < 2; reverse++) {
        const char *robot =
            json_text("{%s,'drive':'differential','reverse':%s}", cart, reverse ? "true" : "false");
        query query = query_of(scene, "grid", robot, "{'cell':0.2}");
        plan planned = plan_of(&query, spot_facing(6.1, 1.5, 0), spot_facing(1, 1, 2));
        cr_assert_eq(planned.status, reverse ? PLAN_FOUND : PLAN_NOT_FOUND);
    }
}

static double height_after(const field *field, pose at, vec3 move) {
    pose moved = {{at.at.x + move.x, at.at.y + move.y}, at.heading + move.z / field->lever};
    return field_at(field, moved, field->range).height;
}

Test(single_plane, the_fields_slope_is_the_derivative_of_its_height) {
    query query =
        query_of(lattice_scene(3, SIZE, 10), "potential", json_text("{%s,'clearance':0.05}", cart), "{}");
    query_avoid(
        &query,
        "[{'circle':{'center':[6,6],'radius':0.7}},{'wall':{'points':[[1,9],[4,10]],'thickness':0.2}}]");
    const robot *robot = query.recipe.robot;
    field field = {&query.terrain, &robot->body, {{5, 5}, 1}, robot->reach, true, 1};
    rng rng = {1};
    for (int repelled = 0; repelled < 100;) {
        pose at = {random_point(&rng, query.scene->extent), rng_between(&rng, -2, 3)};
        field_sample here = field_at(&field, at, field.range);
        if (!is_free(&query, at, at) || here.room < 0.01)
            continue;
        vec3 move = {rng_between(&rng, -1e-6, 1e-6), rng_between(&rng, -1e-6, 1e-6),
                     rng_between(&rng, -1e-6, 1e-6)};
        double rise = (height_after(&field, at, move) - height_after(&field, at, vec3_scale(move, -1))) / 2;
        cr_assert_float_eq(rise, vec3_dot(here.slope, move), 1e-10 * vec3_length(here.slope));
        vec3 down = field_way_down(&here, 0.1);
        cr_assert(vec3_dot(down, here.slope) < 0 && vec3_length(down) < 0.1 + 1e-9);
        repelled += here.room < 0.5;
    }
}

static plan descend_in(const char *obstacles, const char *robot, const char *parameters, spot start,
                       spot goal) {
    const scene *scene =
        scene_of(json_text("{'boundary':[[0,0],[20,0],[20,10],[0,10]],'obstacles':[%s]}", obstacles));
    query query = query_of(scene, "potential", robot, parameters);
    query.simplify = false;
    return plan_of(&query, start, goal);
}

Test(single_plane, potential_leaves_a_saddle_and_joins_ends_that_touch) {
    const char *pillar = "{'circle':{'center':[10,5],'radius':1}}";
    const char *robots[] = {"{'radius':0.5}", "{'radius':0.5,'drive':'differential','reverse':false}"};
    for (size_t i = 0; i < COUNT_OF(robots); i++)
        cr_assert_eq(
            descend_in(pillar, robots[i], "{}", spot_facing(0.5, 5, 2), spot_facing(19.5, 5, 1)).status,
            PLAN_FOUND);
    cr_assert_eq(descend_in(pillar, "{}", "{}", spot_at(0, 5), spot_at(20, 5)).status, PLAN_FOUND);
    cr_assert_eq(
        descend_in(pillar, json_text("{%s}", cart), "{}", spot_facing(2, 4, 0), spot_facing(18, 5, 2)).status,
        PLAN_FOUND);
}

Test(single_plane, potential_follows_a_narrow_aisle_in_long_steps) {
    plan planned = descend_in(
        "{'polygon':[[0,0],[15,0],[15,4.4],[0,4.4]]},{'polygon':[[0,5.6],[15,5.6],[15,10],[0,10]]}",
        "{'radius':0.5}", "{'range':2}", spot_at(3, 5.05), spot_at(18, 7));
    cr_assert_eq(planned.status, PLAN_FOUND);
    cr_assert_lt(planned.path.count, 300);
}

Test(single_plane, potential_says_when_it_is_stuck) {
    plan planned = descend_in("{'wall':{'points':[[8,2],[11,2],[11,8],[8,8]],'thickness':0.1}}",
                              "{'radius':0.3}", "{}", spot_at(3, 5.5), spot_at(17, 5));
    cr_assert_eq(planned.status, PLAN_NOT_FOUND);
    cr_assert_str_eq(planned.reason, "local_minimum");
    cr_assert(planned.samples > 0 && planned.motion_checks >= planned.samples);
}
