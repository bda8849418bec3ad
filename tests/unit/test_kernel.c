/* The predicates, snap rounding and the triangulation. Small grids make everything degenerate. */
#include "geometry/triangulation.h"
#include "tests/unit/fixture.h"

#include <gmp.h>

SUITE(kernel);

static point random_grid_point(rng *rng, int32_t half) {
    int32_t x = (int32_t)rng_below(rng, 2 * (uint32_t)half + 1) - half;
    return (point){x, (int32_t)rng_below(rng, 2 * (uint32_t)half + 1) - half};
}

static int exact_in_circle(const point p[4]) {
    mpz_t sum, lift, cross;
    mpz_inits(sum, lift, cross, NULL);
    for (int i = 0; i < 3; i++) {
        point a = point_sub(p[i], p[3]), b = point_sub(p[(i + 1) % 3], p[3]),
              c = point_sub(p[(i + 2) % 3], p[3]);
        mpz_set_si(lift, (long)a.x * a.x);
        mpz_add_ui(lift, lift, (unsigned long)((long)a.y * a.y));
        mpz_set_si(cross, (long)b.x * c.y);
        mpz_addmul(sum, lift, cross);
        mpz_set_si(cross, (long)b.y * c.x);
        mpz_submul(sum, lift, cross);
    }
    int sign = mpz_sgn(sum);
    mpz_clears(sum, lift, cross, NULL);
    return sign;
}

Test(kernel, in_circle_is_exact_at_the_edge_of_the_grid) {
    rng rng = {1};
    size_t wrong = 0, ties = 0;
    for (int i = 0; i < 20000; i++) {
        const int32_t far = GRID_LIMIT - 1;
        point p[] = {{-far, -far}, {far, -far}, {far, far}, {-far, far}};
        for (int j = 0; j < 4; j++)
            p[j] = i % 2 ? random_grid_point(&rng, far) : point_sub(p[j], random_grid_point(&rng, 1));
        wrong += in_circle(p[0], p[1], p[2], p[3]) != (exact_in_circle(p) > 0);
        ties += exact_in_circle(p) == 0;
    }
    cr_expect_eq(wrong, 0);
    cr_expect_gt(ties, 10);
}

Test(kernel, a_frame_holds_its_box_in_round_units) {
    frame utm = frame_around((box2){{500000.1, 4100000.7}, {500024.1, 4100010.7}});
    cr_expect_eq(utm.scale, 2e7);
    point corner = point_near(frame_to_grid(&utm, (vec2){500024.1, 4100010.7}));
    cr_expect_leq(corner.x, GRID_HALF);
    cr_expect_eq(frame_to_metres(&utm, point_vec(corner)).y, 4100010.7);
}

Test(kernel, the_box_tree_misses_nothing) {
    rng rng = {2};
    const box2 area = {{4e6, -30}, {4e6 + 60, 30}};
    for (size_t count = 0; count < 1000; count = 3 * count + 1) {
        box2 *boxes = arena_new(&test_arena, box2, count);
        for (size_t i = 0; i < count; i++) {
            vec2 corner = random_point(&rng, area);
            boxes[i] =
                box_of(corner, vec_add(corner, random_point(&rng, (box2){{0, 0}, {3, (double)(i % 2)}})));
        }
        box_tree tree;
        cr_assert(box_tree_build(&tree, boxes, count, area, &test_arena));
        size_t missed = 0;
        for (int query = 0; query < 200; query++) {
            vec2 a = count > 0 ? boxes[rng_below(&rng, (uint32_t)count)].max : area.min,
                 b = query % 4 ? random_point(&rng, area) : a;
            bool *found = arena_zeroed(&test_arena, bool, count);
            box_search search;
            box_search_start(&search, &tree, a, b, (vec2){query % 2, query % 2});
            for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;)
                found[i] = true;
            for (size_t i = 0; i < count; i++)
                missed +=
                    !found[i] && box_clip(box_grown(boxes[i], query % 2), a, b, &(double){0}, &(double){1});
        }
        cr_expect_eq(missed, 0);
    }
}

static segment edge_of(const plane_graph *graph, size_t i) {
    return (segment){graph->points[graph->edges[i].from], graph->points[graph->edges[i].to]};
}

static bool follows_some_segment(segment edge, const segment *segments, size_t count) {
    for (size_t i = 0; i < count; i++) {
        vec2 a = point_vec(segments[i].a), b = point_vec(segments[i].b);
        if (segment_gap2(a, b, point_vec(edge.a)) <= 0.5001 &&
            segment_gap2(a, b, point_vec(edge.b)) <= 0.5001)
            return true;
    }
    return false;
}

static size_t snapping_faults(const plane_graph *graph, const segment *segments, size_t count) {
    size_t faults = 0;
    for (size_t i = 0; i < graph->edge_count; i++) {
        faults += !follows_some_segment(edge_of(graph, i), segments, count);
        for (size_t j = 0; j < i; j++)
            faults += segments_cross(edge_of(graph, i), edge_of(graph, j));
    }
    return faults;
}

static size_t triangulation_faults(const triangulation *mesh, const plane_graph *graph,
                                   const uint32_t *edge_sides) {
    size_t faults = mesh->triangle_count != 2 * graph->point_count + 2;
    for (uint32_t side = 0; side < 4 * mesh->triangle_count; side++) {
        if (side % 4 == 3 || mesh->sides[side].twin == NO_INDEX)
            continue;
        uint32_t twin = side_twin(mesh, side);
        point a = side_start(mesh, side), b = side_end(mesh, side), c = side_apex(mesh, side);
        faults +=
            orient(a, b, c) <= 0 || side_twin(mesh, twin) != side || !point_equal(a, side_end(mesh, twin));
        faults +=
            side_is_wall(mesh, side) ? !side_is_wall(mesh, twin) : in_circle(a, b, c, side_apex(mesh, twin));
    }
    for (size_t i = 0; i < graph->edge_count; i++) {
        segment edge = edge_of(graph, i);
        faults +=
            !side_is_wall(mesh, edge_sides[i]) || orient(edge.a, edge.b, side_end(mesh, edge_sides[i])) != 0;
    }
    return faults;
}

Test(kernel, any_segments_become_a_constrained_delaunay_triangulation) {
    static const int32_t sizes[] = {2, 5, 12, 100, GRID_LIMIT};
    for (uint64_t seed = 0; seed < 300; seed++) {
        rng rng = {seed};
        segment segments[24];
        size_t count = seed % COUNT_OF(segments);
        for (size_t i = 0; i < count; i++) {
            segments[i].a = random_grid_point(&rng, sizes[seed % 5]);
            segments[i].b = random_grid_point(&rng, sizes[seed % 5]);
        }
        plane_graph graph;
        triangulation mesh;
        cr_assert(snap_round(segments, count, &graph, &test_arena));
        cr_assert_eq(snapping_faults(&graph, segments, count), 0, "seed %lu", seed);
        uint32_t *edge_sides = arena_new(&test_arena, uint32_t, graph.edge_count);
        cr_assert(triangulate(&graph, &mesh, edge_sides, &test_arena));
        cr_assert_eq(triangulation_faults(&mesh, &graph, edge_sides), 0, "seed %lu", seed);
    }
}
