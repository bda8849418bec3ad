#include "geometry/snap.h"

#include "base/sort.h"

#include <stdlib.h>

bool segment_tree_build(box_tree *tree, const segment *segments, size_t count, arena *memory) {
    arena scratch = arena_make(memory->budget);
    box2 *boxes = arena_new(&scratch, box2, count), all = {{0, 0}, {0, 0}};
    for (size_t i = 0; boxes && i < count; i++) {
        boxes[i] = box_of(point_vec(segments[i].a), point_vec(segments[i].b));
        all = box_union(all, boxes[i]);
    }
    bool built = boxes && box_tree_build(tree, boxes, count, all, memory);
    arena_free(&scratch);
    return built;
}

/* floor(numerator / denominator + 1/2), for a positive denominator. */
static int32_t nearest_quotient(int128 numerator, int64_t denominator) {
    int128 above = 2 * numerator + denominator, below = 2 * (int128)denominator;
    return (int32_t)(above / below - (above % below < 0));
}

/* The cell of the point where two segments cross. A cell holds its left and lower sides. */
static point crossing_cell(segment s, segment t) {
    int64_t before = llabs(orient(t.a, t.b, s.a)), after = llabs(orient(t.a, t.b, s.b));
    point along = point_sub(s.b, s.a);
    return (point){s.a.x + nearest_quotient((int128)along.x * before, before + after),
                   s.a.y + nearest_quotient((int128)along.y * before, before + after)};
}

static bool find_hot_cells(const segment *segments, size_t count, point_array *hot, arena *scratch) {
    box_tree tree;
    if (!segment_tree_build(&tree, segments, count, scratch))
        return false;
    size_t steps = 0;
    for (uint32_t i = 0; i < count; i++) {
        segment s = segments[i];
        bool joined = i > 0 && point_equal(segments[i - 1].b, s.a);
        if ((!joined && !array_push(scratch, hot, s.a)) || !array_push(scratch, hot, s.b))
            return false;
        box_search search;
        segment_search_start(&search, &tree, s);
        for (uint32_t j; (j = box_search_next(&search)) != NO_INDEX;) {
            if (!budget_ok_every(scratch->budget, 1024, steps++))
                return false;
            if (j < i && segments_cross(s, segments[j]) &&
                !array_push(scratch, hot, crossing_cell(s, segments[j])))
                return false;
        }
    }
    return true;
}

static bool keep_distinct(const point_array *hot, plane_graph *graph, arena *memory, arena *scratch) {
    keyed *order = arena_new(scratch, keyed, hot->count);
    graph->points = arena_new(memory, point, hot->count);
    if (!order || !graph->points)
        return false;
    for (uint32_t i = 0; i < hot->count; i++)
        order[i] = (keyed){point_hilbert(hot->items[i]), i};
    if (!sort_keyed(order, hot->count, scratch))
        return false;
    for (size_t i = 0; i < hot->count; i++)
        if (i == 0 || order[i].key != order[i - 1].key)
            graph->points[graph->point_count++] = hot->items[order[i].item];
    return true;
}

static bool passes_cell(segment s, point cell) {
    if (!box_holds(box_of(point_vec(s.a), point_vec(s.b)), point_vec(cell)))
        return false;
    /* The cell's corners lie at most `reach` to either side of its centre, in units of `side`. */
    point along = point_sub(s.b, s.a);
    int64_t side = 2 * orient(s.a, s.b, cell), reach = llabs(along.x) + llabs(along.y);
    if (llabs(side) != reach)
        return llabs(side) < reach;
    return side - along.x + along.y == 0; /* it grazes a corner, and a cell holds only its lower left one */
}

typedef struct {
    const plane_graph *graph;
    box_tree cells;
    ARRAY(keyed) passed;
    ARRAY(edge_ends) edges;
} router;

static bool route(router *router, segment s, arena *scratch) {
    router->passed.count = 0;
    box_search search;
    segment_search_start(&search, &router->cells, s);
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;) {
        point cell = router->graph->points[i];
        /* Along a segment both coordinates of the cells are monotonic, so this sum orders them. */
        uint64_t ahead = (uint64_t)(llabs(cell.x - s.a.x) + llabs(cell.y - s.a.y));
        if (passes_cell(s, cell) && !array_push(scratch, &router->passed, (keyed){ahead, i}))
            return false;
    }
    keyed *passed = router->passed.items;
    if (!sort_keyed(passed, router->passed.count, scratch))
        return false;
    for (size_t i = 1; i < router->passed.count; i++)
        if (!array_push(scratch, &router->edges, (edge_ends){passed[i - 1].item, passed[i].item}))
            return false;
    return true;
}

static bool route_all(const segment *segments, size_t count, plane_graph *graph, arena *memory,
                      arena *scratch) {
    router router = {.graph = graph};
    segment *cells = arena_new(scratch, segment, graph->point_count);
    if (!cells)
        return false;
    for (size_t i = 0; i < graph->point_count; i++)
        cells[i] = (segment){graph->points[i], graph->points[i]};
    if (!segment_tree_build(&router.cells, cells, graph->point_count, scratch))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!budget_ok_every(scratch->budget, 1024, i) || !route(&router, segments[i], scratch))
            return false;
    graph->edge_count = router.edges.count;
    graph->edges = arena_copy(memory, router.edges.items, router.edges.count, sizeof(edge_ends));
    return graph->edges != NULL;
}

bool snap_round(const segment *segments, size_t count, plane_graph *graph, arena *memory) {
    *graph = (plane_graph){0};
    arena scratch = arena_make(memory->budget);
    point_array hot = {0};
    bool done =
        find_hot_cells(segments, count, &hot, &scratch) && keep_distinct(&hot, graph, memory, &scratch);
    arena_rewind(&scratch, (arena_mark){0});
    done = done && route_all(segments, count, graph, memory, &scratch);
    arena_free(&scratch);
    return done;
}
