/* The diagram against brute force, on scenes where everything ties or almost ties. */
#include "planners/clearance/map.h"
#include "tests/unit/fixture.h"

SUITE(voronoi_diagram);

enum { SEEDS = 12 };

static double wall_distance(const voronoi_wall *wall, vec2 p) {
    return sqrt(segment_gap2(point_vec(wall->a), point_vec(wall->b), p));
}

static double site_distance(const voronoi *diagram, uint32_t site, vec2 p) {
    const voronoi_wall *wall = &diagram->walls[site / 2];
    return site_is_corner(site) ? vec_distance(point_vec(wall->a), p) : wall_distance(wall, p);
}

static double brute_distance(const voronoi *diagram, vec2 p) {
    double least = INFINITY;
    for (uint32_t i = 0; i < diagram->wall_count; i++)
        least =
            lesser(least, segment_gap2(point_vec(diagram->walls[i].a), point_vec(diagram->walls[i].b), p));
    return sqrt(least);
}

/* In units and a millionth of the radius. */
static double error_of(double found, double truth) {
    return fabs(found - truth) / (1 + 1e-6 * truth);
}

static double worst_ridge_error(const voronoi *diagram) {
    double worst = 0;
    for (uint32_t cell = 0; cell < diagram->cell_count; cell++) {
        ridge ridge = ridge_of(diagram, cell);
        const double shares[] = {0, 0.3};
        for (size_t i = 0; i < COUNT_OF(shares); i++) {
            disc room = ridge_at(&ridge, shares[i]);
            worst = greater(worst, error_of(room.radius, brute_distance(diagram, room.center)));
            worst = greater(
                worst, error_of(room.radius, site_distance(diagram, diagram->cells[cell].site, room.center)));
            worst =
                greater(worst, error_of(greater(room.radius, voronoi_narrowest(diagram, cell)), room.radius));
        }
    }
    return worst;
}

/* Cells, with chords for ridges, cover the rings' area once. The ridges have a loop for each hole. */
static void assert_tiles(const voronoi *diagram, const char *name) {
    double *areas = arena_zeroed(&test_arena, double, diagram->wall_count), free = 0, covered = 0;
    int64_t loops = (int64_t)diagram->cell_count / 2 - diagram->vertex_count;
    for (const voronoi_wall *wall = diagram->walls; wall < diagram->walls + diagram->wall_count; wall++)
        areas[wall->ring] += (double)point_cross(wall->a, wall->b) / 2;
    for (uint32_t ring = 0; ring < diagram->wall_count; ring++) {
        free += areas[ring];
        loops += (areas[ring] > 0) - (areas[ring] < 0);
    }
    size_t torn = 0;
    for (uint32_t i = 0; i < diagram->cell_count; i++) {
        voronoi_cell cell = diagram->cells[i];
        vec2 from = diagram->vertices[cell.vertex].center,
             to = diagram->vertices[voronoi_end_vertex(diagram, i)].center;
        vec2 corners[] = {voronoi_foot(diagram, cell.site, from), voronoi_foot(diagram, cell.site, to), to,
                          from};
        covered += fabs(ring_area((chain){corners, 4}));
        torn += diagram->cells[cell.twin].twin != i || diagram->cells[cell.next].previous != i ||
                diagram->cells[cell.next].vertex != voronoi_end_vertex(diagram, i);
    }
    cr_assert(torn == 0 && loops == 0, "%s: %zu cells torn, %ld loops too many", name, torn, loops);
    cr_assert_leq(fabs(covered - free), 1e-6 * free, "%s: cells cover %.9f", name, covered / free);
}

static void assert_locates(const voronoi *diagram, const char *name) {
    rng rng = {1};
    for (int i = 0; i < 50 && diagram->cell_count > 0; i++) {
        uint32_t cell = rng_below(&rng, diagram->cell_count);
        ridge ridge = ridge_of(diagram, cell);
        disc top = ridge_at(&ridge, rng_between(&rng, 0, 1));
        vec2 p = vec_lerp(top.center, voronoi_foot(diagram, diagram->cells[cell].site, top.center),
                          i % 2 ? rng_between(&rng, 0, 0.9) : 0);
        voronoi_place place;
        cr_assert(voronoi_locate(diagram, p, &place));
        ridge = ridge_of(diagram, place.cell);
        top = ridge_at(&ridge, place.share);
        double truth = brute_distance(diagram, p);
        cr_assert_leq(error_of(place.distance, truth), 1, "%s", name);
        cr_assert_leq(error_of(truth + vec_distance(p, top.center), top.radius), 1, "%s: not on its spoke",
                      name);
    }
}

static void assert_sound(const scene *scene, const char *kind, uint64_t seed) {
    const char *name = json_text("%s %lu", kind, seed);
    clearance_map map;
    terrain terrain = terrain_of(scene, NULL);
    cr_assert(clearance_map_build(&map, &terrain, scene->extent, &test_arena));
    double worst = worst_ridge_error(&map.diagram);
    cr_assert_leq(worst, 1, "%s: a ridge is off by %g times the tolerance", name, worst);
    assert_tiles(&map.diagram, name);
    assert_locates(&map.diagram, name);
}

Test(voronoi_diagram, is_right_on_lattices) {
    for (uint64_t seed = 0; seed < 4 * SEEDS; seed++)
        assert_sound(lattice_scene(seed, 12 + (int)(seed % 9), (int)(seed % 40)), "lattice", seed);
}

/* Square specks in a room, all turned by one angle, with each corner shaken by up to `noise`. */
static const scene *speckled_scene(uint64_t seed, double angle, double noise, double size) {
    static const vec2 square[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    rng rng = {seed};
    text json = {.budget = &test_budget};
    for (int i = 0; i <= 40; i++) {
        vec2 low = {rng_below(&rng, 12), rng_below(&rng, 12)};
        text_add(&json, i == 0 ? "{'boundary':[" : i == 1 ? "{'polygon':[" : ",{'polygon':[");
        for (size_t j = 0; j < 4; j++) {
            vec2 p = i == 0 ? vec_scale(square[j], 12) : vec_step(low, square[j], size);
            p = vec_add(vec_turn(p, vec_heading(angle)), random_point(&rng, box_grown((box2){0}, noise)));
            text_format(&json, "%s[%.17g,%.17g]", j ? "," : "", p.x, p.y);
        }
        text_add(&json, i == 0 ? "],'obstacles':[" : "]}");
    }
    text_append(&json, "]}", 3);
    const scene *made = scene_of(json.bytes);
    text_free(&json);
    return made;
}

Test(voronoi_diagram, is_right_on_pixels_straight_or_turned) {
    for (uint64_t seed = 0; seed < SEEDS; seed++)
        assert_sound(speckled_scene(seed, (double)(seed % 4) * M_PI / 12, 0, 1), "pixels", seed);
}

Test(voronoi_diagram, is_right_where_walls_miss_lining_up_by_a_few_units) {
    for (uint64_t seed = 0; seed < 2 * SEEDS; seed++)
        assert_sound(speckled_scene(seed, (double)(seed % 2) * 0.3, 1e-8 * (double)(1 << seed % 7), 1),
                     "shaken", seed);
}

Test(voronoi_diagram, is_right_among_specks_a_few_units_wide) {
    for (uint64_t seed = 0; seed < SEEDS; seed++)
        assert_sound(speckled_scene(seed, (double)(seed % 2) * 0.3, (double)(seed % 3) * 2e-8, 3e-7),
                     "specks", seed);
}

Test(voronoi_diagram, is_right_in_round_rooms_and_among_round_things) {
    for (uint64_t seed = 0; seed < SEEDS / 2; seed++) {
        text json = {.budget = &test_budget};
        int sides = 3 + (int)(seed * seed * 7 % 150);
        for (int i = 0; i < sides; i++)
            text_format(&json, "%s[%.17g,%.17g]", i ? "," : "{'boundary':[", 100 * cos(2 * M_PI * i / sides),
                        100 * sin(2 * M_PI * i / sides));
        text_format(&json, "],'obstacles':[%s]}",
                    seed % 2
                        ? ""
                        : "{'circle':{'center':[0,0],'radius':1}},{'circle':{'center':[2,0],'radius':1}},"
                          "{'wall':{'points':[[-9,1],[9,1],[9,9]],'thickness':0.5}}");
        text_append(&json, "", 1);
        assert_sound(scene_of(json.bytes), "round", seed);
        text_free(&json);
    }
}

Test(voronoi_diagram, has_the_same_bytes_on_any_number_of_threads) {
    const scene *scene = lattice_scene(1, 90, 300);
    query query = query_of(scene, "voronoi", "{}", "{}");
    roadmap alone, together;
    cr_assert(roadmap_build(&alone, scene, &query.recipe, &test_arena));
    test_budget.threads = 3;
    cr_assert(roadmap_build(&together, scene, &query.recipe, &test_arena));
    cr_assert(alone.size == together.size && memcmp(alone.bytes, together.bytes, alone.size) == 0);
}
