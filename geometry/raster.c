/* One pass finds the outline's corners and the straight sides between them. Following the sides then
 * gives rings, with marked cells on the left. */
#include "geometry/raster.h"

/* The four cells round a grid point, as bits. */
enum { SOUTH_WEST = 1, SOUTH_EAST = 2, NORTH_WEST = 4, NORTH_EAST = 8 };

typedef struct {
    uint32_t x, y;
    uint32_t next;  /* along the outline */
    uint32_t group; /* union-find over the corners: one set for each group of cells */
    uint32_t twin;  /* the other corner at this point, where two cells meet diagonally; or NO_INDEX */
} corner;

typedef struct {
    ARRAY(corner) corners;
    uint32_t *below; /* for each x, the corner from which a side rises through the current row */
    uint32_t left;   /* the same for the side that runs along the current line */
    arena *scratch;
} tracer;

static unsigned cells_round(raster raster, size_t x, size_t y) {
    const uint8_t *cells = raster.cells;
    size_t north = y * raster.width + x, south = north - raster.width;
    bool has_west = x != 0, has_east = x != raster.width, has_south = y != 0, has_north = y != raster.height;
    return (has_south && has_west && cells[south - 1] ? SOUTH_WEST : 0U) |
           (has_south && has_east && cells[south] ? SOUTH_EAST : 0U) |
           (has_north && has_west && cells[north - 1] ? NORTH_WEST : 0U) |
           (has_north && has_east && cells[north] ? NORTH_EAST : 0U);
}

static size_t corners_at(unsigned cells) {
    bool diagonal = cells == (SOUTH_WEST | NORTH_EAST) || cells == (SOUTH_EAST | NORTH_WEST);
    return diagonal ? 2 : (size_t)__builtin_parity(cells);
}

size_t raster_corners(raster raster) {
    size_t count = 0;
    for (size_t y = 0; y <= raster.height; y++)
        for (size_t x = 0; x <= raster.width; x++)
            count += corners_at(cells_round(raster, x, y));
    return count;
}

static uint32_t group_of(corner *corners, uint32_t i) {
    while (corners[i].group != i)
        i = corners[i].group = corners[corners[i].group].group;
    return i;
}

static void unite(corner *corners, uint32_t a, uint32_t b) {
    a = group_of(corners, a);
    b = group_of(corners, b);
    corners[a > b ? a : b].group = a > b ? b : a;
}

static void link_corners(corner *corners, uint32_t earlier, uint32_t later, bool forwards) {
    corners[forwards ? earlier : later].next = forwards ? later : earlier;
    unite(corners, earlier, later);
}

/* Adds the corner of the one cell that differs from the other three: marked itself, or else the only one
 * that is not. */
static bool add_corner(tracer *tracer, size_t x, size_t y, unsigned odd_cell, bool marked) {
    uint32_t added = (uint32_t)tracer->corners.count;
    if (!array_push(tracer->scratch, &tracer->corners,
                    (corner){(uint32_t)x, (uint32_t)y, NO_INDEX, added, NO_INDEX}))
        return false;
    bool west = odd_cell & (SOUTH_WEST | NORTH_WEST), north = odd_cell & (NORTH_WEST | NORTH_EAST);
    if (west)
        link_corners(tracer->corners.items, tracer->left, added, north == marked);
    else
        tracer->left = added;
    if (north)
        tracer->below[x] = added;
    else
        link_corners(tracer->corners.items, tracer->below[x], added, west == marked);
    return true;
}

/* Each of two cells that meet diagonally gets a corner of its own. The western one ends the side that
 * comes along the line and the southern one the side from below, before the other starts the next. */
static bool add_diagonal_corners(tracer *tracer, size_t x, size_t y, unsigned cells) {
    uint32_t first = (uint32_t)tracer->corners.count, from_below = tracer->below[x];
    if (!add_corner(tracer, x, y, cells & (SOUTH_WEST | NORTH_WEST), true))
        return false;
    if (cells & SOUTH_EAST)
        tracer->below[x] = from_below;
    if (!add_corner(tracer, x, y, cells & (SOUTH_EAST | NORTH_EAST), true))
        return false;
    if (cells & SOUTH_EAST)
        tracer->below[x] = first;
    tracer->corners.items[first].twin = first + 1;
    return true;
}

static bool scan_line(tracer *tracer, raster raster, size_t y) {
    uint32_t run_start = NO_INDEX;
    for (size_t x = 0; x <= raster.width; x++) {
        unsigned cells = cells_round(raster, x, y);
        bool convex = __builtin_popcount(cells) == 1;
        if (corners_at(cells) == 1 && !add_corner(tracer, x, y, convex ? cells : cells ^ 15, convex))
            return false;
        if (corners_at(cells) == 2 && !add_diagonal_corners(tracer, x, y, cells))
            return false;
        /* The two ends of a run of marked cells belong to one group, which ties holes to their shell. */
        if ((cells & (NORTH_WEST | NORTH_EAST)) == NORTH_EAST)
            run_start = tracer->below[x];
        else if ((cells & (NORTH_WEST | NORTH_EAST)) == NORTH_WEST)
            unite(tracer->corners.items, run_start, tracer->below[x]);
    }
    return budget_ok(tracer->scratch->budget);
}

/* Where a group meets itself diagonally, its ring would touch itself. Crossing over there parts it in two. */
static void part_rings(corner *corners, size_t count) {
    for (uint32_t i = 0; i < count; i++) {
        uint32_t twin = corners[i].twin, next = corners[i].next;
        if (twin != NO_INDEX && group_of(corners, i) == group_of(corners, twin)) {
            corners[i].next = corners[twin].next;
            corners[twin].next = next;
        }
    }
}

/* A group's first corner is on its shell, and is the root of its set. */
static bool collect_rings(corner *corners, size_t count, polygon_array *polygons, arena *memory,
                          arena *scratch) {
    vec2 *points = arena_new(memory, vec2, count);
    uint32_t *polygon_of = arena_new(scratch, uint32_t, count);
    for (uint32_t first = 0; points && polygon_of && first < count; first++) {
        chain ring = {points, 0};
        for (uint32_t i = first, next; (next = corners[i].next) != NO_INDEX; i = next) {
            ring.points[ring.count++] = (vec2){corners[i].x, corners[i].y};
            corners[i].next = NO_INDEX;
        }
        points += ring.count;
        if (group_of(corners, first) == first) {
            polygon_of[first] = (uint32_t)polygons->count;
            if (!array_push(memory, polygons, (chain_array){arena_new(memory, chain, 1), 0, 1}))
                return false;
        }
        chain_array *polygon = &polygons->items[polygon_of[group_of(corners, first)]];
        if (!polygon->items || (ring.count > 0 && !array_push(memory, polygon, ring)))
            return false;
    }
    return points && polygon_of;
}

bool raster_outline(raster raster, polygon_array *polygons, arena *memory) {
    *polygons = (polygon_array){0};
    arena scratch = arena_make(memory->budget);
    tracer tracer = {.below = arena_zeroed(&scratch, uint32_t, raster.width + 1), .scratch = &scratch};
    bool traced = tracer.below &&
                  array_grow(&scratch, &tracer.corners.items, &tracer.corners.capacity, 0, 1, sizeof(corner));
    for (size_t y = 0; traced && y <= raster.height; y++)
        traced = scan_line(&tracer, raster, y);
    if (traced)
        part_rings(tracer.corners.items, tracer.corners.count);
    traced = traced && collect_rings(tracer.corners.items, tracer.corners.count, polygons, memory, &scratch);
    arena_free(&scratch);
    return traced;
}
