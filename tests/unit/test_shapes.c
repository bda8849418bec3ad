/* Repair, convex parts and the outlines of grids. */
#include "geometry/raster.h"
#include "tests/unit/oracle.h"

ORACLE_SUITE(shapes);

static double area_of(const chain *rings, size_t count) {
    double area = 0;
    for (size_t i = 0; i < count; i++)
        area += ring_area(rings[i]);
    return area;
}

static void expect_mended(const char *obstacle, polygon_state state, double area) {
    const scene *scene =
        scene_of(json_text("{'boundary': [[-9,-9],[9,-9],[0,9]], 'obstacles': [%s]}", obstacle));
    sound_polygon sound;
    cr_assert(polygon_mend(scene->layout.obstacles.items[0].lines,
                           scene->layout.obstacles.items[0].line_count, &sound, &test_arena));
    cr_expect_eq(sound.state, state, "%s", obstacle);
    cr_expect_float_eq(area_of(sound.rings.items, sound.rings.count), area, 1e-6, "%s", obstacle);
}

#define SQUARE "'polygon': [[0,0],[4,0],[4,4],[0,4]]"

Test(shapes, sloppy_polygons_are_read_as_meant) {
    expect_mended("{'polygon': [[0,0],[0,0],[0,2],[1,2],[2,2],[2,0],[0,0]]}", POLYGON_SOUND, 4);
    expect_mended("{'polygon': [[0,0],[2,2],[2,0],[0,2]]}", POLYGON_REPAIRED, 2);
    expect_mended("{'polygon': [[0,0],[1,1],[2,2],[2,0],[1,1],[0,2]]}", POLYGON_REPAIRED, 2);
    expect_mended("{'polygon': [[0,0],[4,0],[4,4],[0,4],[0,0],[1,1],[1,3],[3,3],[3,1],[1,1]]}",
                  POLYGON_REPAIRED, 16);
    expect_mended("{" SQUARE ", 'holes': [[[1,1],[2,1],[2,2],[1,2]], [[2,2],[3,2],[3,3],[2,3]]]}",
                  POLYGON_SOUND, 14);
    expect_mended("{" SQUARE ", 'holes': [[[5,1],[6,1],[6,2],[5,2]]]}", POLYGON_SOUND, 16);
    expect_mended("{" SQUARE ", 'holes': [[[3,1],[6,1],[6,2],[3,2]]]}", POLYGON_REPAIRED, 15);
    expect_mended("{" SQUARE ", 'holes': [[[1,1],[3,1],[3,3],[1,3]], [[1.5,1.5],[2,1.5],[2,2]]]}",
                  POLYGON_SOUND, 12);
}

static chain random_star(rng *rng, size_t count, double step) {
    chain star = {arena_new(&test_arena, vec2, count), count};
    for (size_t i = 0; i < count; i++) {
        vec2 tip = vec_scale(vec_heading(2 * M_PI * (double)i / (double)count), rng_between(rng, 2, 6));
        star.points[i] = (vec2){round(tip.x / step) * step, round(tip.y / step) * step};
    }
    return star;
}

Test(shapes, convex_parts_tile_the_polygon) {
    size_t tried = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        chain star = random_star(&(rng){seed}, 3 + seed % 20, seed % 2 ? 1 : 1e-6);
        sound_polygon sound;
        chain_array parts;
        cr_assert(polygon_mend(&star, 1, &sound, &test_arena));
        if (sound.state != POLYGON_SOUND)
            continue;
        cr_assert(convex_parts(sound.rings.items[0], &parts, &(vec2_array){0}, &test_arena));
        cr_assert_float_eq(area_of(parts.items, parts.count), ring_area(sound.rings.items[0]), 1e-9,
                           "seed %lu", seed);
        tried++;
    }
    cr_expect_gt(tried, 250);
}

Test(shapes, a_convex_sum_is_the_hull_of_all_sums) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        rng rng = {seed};
        chain first = random_star(&rng, 1 + seed % 7, 1), second = random_star(&rng, 1 + seed % 5, 1);
        vec2 sums[35];
        for (size_t i = 0; i < first.count * second.count; i++)
            sums[i] = vec_add(first.points[i % first.count], second.points[i / first.count]);
        chain sum = convex_sum(convex_hull(first.points, first.count, &test_arena),
                               convex_hull(second.points, second.count, &test_arena), &test_arena);
        chain hull = convex_hull(sums, first.count * second.count, &test_arena);
        cr_assert(sum.count == hull.count && ring_area(sum) == ring_area(hull), "seed %lu", seed);
    }
}

Test(shapes, a_disc_is_covered_within_its_tolerance) {
    for (int digits = 0; digits <= 6; digits++) {
        chain disc = convex_disc(3, pow(10, -digits), &test_arena);
        double inner = INFINITY, outer = 0;
        for (size_t i = 0; i < disc.count; i++) {
            inner = lesser(inner, sqrt(segment_gap2(disc.points[i], disc.points[ring_next(i, disc.count)],
                                                    (vec2){0, 0})));
            outer = greater(outer, vec_length(disc.points[i]));
        }
        cr_expect_float_eq(inner, 3, 1e-12);
        cr_expect_leq(outer, 3 * (1 + pow(10, -digits)));
    }
}

static size_t cells_misplaced(raster raster, const polygon_array *polygons) {
    size_t wrong = 0;
    for (size_t cell = 0; cell < raster.width * raster.height; cell++) {
        size_t row = cell / raster.width;
        vec2 center = {(double)(cell % raster.width) + 0.5, (double)row + 0.5};
        int winding = 0;
        for (size_t i = 0; i < polygons->count; i++)
            for (const chain *ring = polygons->items[i].items;
                 ring < polygons->items[i].items + polygons->items[i].count; ring++)
                for (size_t j = 0; j < ring->count; j++)
                    winding += edge_winding(ring->points[j], ring->points[ring_next(j, ring->count)], center);
        wrong += winding != raster.cells[cell];
    }
    return wrong;
}

Test(shapes, a_grid_becomes_valid_polygons_cell_for_cell) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        rng rng = {seed};
        uint8_t cells[13 * 11];
        for (size_t i = 0; i < sizeof cells; i++)
            cells[i] = rng_below(&rng, 10) < seed % 11;
        raster raster = {1 + seed % 13, 11, cells};
        polygon_array polygons;
        cr_assert(raster_outline(raster, &polygons, &test_arena));
        cr_assert_eq(cells_misplaced(raster, &polygons), 0, "seed %lu", seed);
        for (size_t i = 0; i < polygons.count; i++)
            if (GEOSisValid(oracle_polygon(polygons.items[i].items, polygons.items[i].count)) != 1)
                cr_assert_fail("seed %lu, polygon %zu", seed, i);
    }
}
