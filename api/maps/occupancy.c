#include "api/maps/occupancy.h"

#include "api/maps/formats.h"
#include "geometry/raster.h"
#include "geometry/smooth.h"

const char *const occupancy_options[] = {"format", "unknown", "simplify", NULL};

bool occupancy_check_size(double width, double height, error *err) {
    if (width < 1 || height < 1 || width != floor(width) || height != floor(height))
        return fail(err, ERROR_INVALID, "a map cannot be %.10g by %.10g cells", width, height);
    return width * height <= MOST_CELLS ||
           fail(err, ERROR_TOO_LARGE, "the map is %.0f by %.0f, and the limit is 400 million pixels", width,
                height);
}

static cell_counts settle_unknown(occupancy *grid, bool unknown_is_free) {
    size_t counts[3] = {0};
    for (size_t i = 0; i < grid->width * grid->height; i++) {
        counts[grid->cells[i]]++;
        if (unknown_is_free && grid->cells[i] == CELL_UNKNOWN)
            grid->cells[i] = CELL_FREE;
    }
    return (cell_counts){counts[CELL_FREE], counts[CELL_OCCUPIED], counts[CELL_UNKNOWN]};
}

/* 7 cells of 0.03 m end at 0.21, not at 0.21000000000000002. Only rounding noise is taken off. */
static double without_noise(double metres, double resolution) {
    double tidy = round(metres * 1e9) / 1e9;
    return fabs(tidy - metres) < 1e-11 * resolution ? tidy + 0.0 : metres;
}

static void to_metres(const occupancy *grid, chain line) {
    vec2 turn = vec_heading(grid->origin.heading);
    for (size_t i = 0; i < line.count; i++) {
        vec2 at = vec_add(grid->origin.at, vec_turn(vec_scale(line.points[i], grid->resolution), turn));
        line.points[i] = (vec2){without_noise(at.x, grid->resolution), without_noise(at.y, grid->resolution)};
    }
}

static bool draw(const occupancy *grid, const polygon_array *polygons, layout *layout, arena *arena) {
    const vec2 sheet[] = {{0, 0},
                          {(double)grid->width, 0},
                          {(double)grid->width, (double)grid->height},
                          {0, (double)grid->height}};
    layout->boundary = (chain){arena_copy(arena, sheet, 4, sizeof *sheet), 4};
    if (!layout->boundary.points || !array_reserve(arena, &layout->obstacles, polygons->count))
        return false;
    to_metres(grid, layout->boundary);
    for (size_t i = 0; i < polygons->count; i++) {
        chain_array rings = polygons->items[i];
        for (size_t ring = 0; ring < rings.count; ring++)
            to_metres(grid, rings.items[ring]);
        layout->obstacles.items[layout->obstacles.count++] =
            (obstacle){.lines = rings.items, .line_count = rings.count};
    }
    return true;
}

/* Smoothing makes room for a map that would have too many corners without it. */
enum { MOST_CORNERS_TO_SMOOTH = 4 * MOST_SCENE_VERTICES };

static bool trace(reader *reader, const occupancy *grid, double smoothing, layout *layout) {
    raster raster = {grid->width, grid->height, grid->cells};
    size_t corners = raster_corners(raster);
    if (corners > (smoothing > 0 ? MOST_CORNERS_TO_SMOOTH : MOST_SCENE_VERTICES))
        return fail(reader->err, ERROR_TOO_LARGE,
                    "the map's outlines have %zu vertices, and the limit is 2 million; the option simplify "
                    "takes up to 8 million down to fewer",
                    corners);
    polygon_array polygons;
    bool traced = raster_outline(raster, &polygons, reader->arena);
    for (size_t i = 0; traced && smoothing > 0 && i < polygons.count; i++)
        traced = polygon_smooth(&polygons.items[i], smoothing / grid->resolution, reader->arena);
    return (traced && draw(grid, &polygons, layout, reader->arena)) || fail_memory(reader);
}

bool occupancy_to_layout(reader *reader, occupancy *grid, const options *options, map_reading *map) {
    size_t unknown_is_free = 0;
    double smoothing = 0;
    if (!option_number(options, "simplify", DISTANCE, &smoothing, reader->err) ||
        !option_choice(options, "unknown", (const char *const[]){"occupied", "free", NULL}, &unknown_is_free,
                       reader->err))
        return false;
    map->cells = settle_unknown(grid, unknown_is_free);
    bool any_free = map->cells.free + (unknown_is_free ? map->cells.unknown : 0) > 0;
    return (any_free || map_warn(reader, map, "no cell of the map is free")) &&
           trace(reader, grid, smoothing, &map->layout);
}
