/* The free space of each slice. */
#include "geometry/free_space.h"
#include "geometry/pockets.h"
#include "geometry/slice.h"
#include "planners/rvg/build.h"

/* What a layer may lose beyond the hull of the sweep: round its shape's corners, and in pockets. Both are
 * shares of the arc that the robot's farthest point draws through a slice, so they vanish with it. */
#define SHAPE_TOLERANCE 0.16
#define POCKET_DEPTH 0.6

/* The share of its radius by which the disc grows: 16 sides. */
#define DISC_TOLERANCE 0.02

static double slice_arc(const rvg_map *map, const body *body) {
    return dial_angle(map->dial, SLICE_TICKS) * outer_radius(body);
}

bool layer_shape(const rvg_map *map, const body *body, uint32_t layer, chain_array *parts, arena *arena) {
    if (layer == disc_layer(map)) {
        chain disc = convex_disc(outer_radius(body), DISC_TOLERANCE, arena);
        *parts = (chain_array){0};
        return disc.points && array_push(arena, parts, disc);
    }
    /* Two ticks more, for headings that were rounded into the slice. */
    return slice_cover(body, dial_angle(map->dial, SLICE_TICKS) * layer,
                       dial_angle(map->dial, SLICE_TICKS / 2.0 + 2), SHAPE_TOLERANCE * slice_arc(map, body),
                       parts, arena);
}

static bool mesh_layer(void *context, size_t index, arena *kept, arena *scratch) {
    const builder *builder = context;
    rvg_map *map = builder->map;
    double depth = lesser(POCKET_DEPTH * slice_arc(map, builder->body), outer_radius(builder->body) / 8);
    chain_array parts;
    outline outline;
    budget_report(kept->budget, 0, 0.5F, index, disc_layer(map) + 1);
    return layer_shape(map, builder->body, (uint32_t)index, &parts, scratch) &&
           free_space_outline(&builder->obstacles, parts.items, parts.count, &outline, scratch) &&
           (index == disc_layer(map) || pockets_fill(&outline, depth * map->frame.scale, scratch)) &&
           mesh_build(&map->layers[index].mesh, &outline, kept);
}

static bool is_same_after_half_a_turn(chain outline) {
    size_t half = outline.count / 2;
    for (size_t i = 0; i < half; i++)
        if (!vec_equal(outline.points[i], vec_scale(outline.points[i + half], -1)))
            return false;
    return outline.count % 2 == 0;
}

/* Round obstacles grow by half a percent of the robot's size, within what keeps their sides few. */
static double arc_tolerance_for(const scene *scene, const body *body) {
    double widest = 0;
    for (size_t i = 0; i < scene->region.edges.count; i++)
        widest = greater(widest, scene->region.edges.items[i].radius);
    return widest > 0 ? clamped(0.005 * outer_radius(body) / widest, 1e-4, 0.01) : 0.01;
}

bool build_layers(builder *builder, uint32_t resolution) {
    rvg_map *map = builder->map;
    const body *body = builder->body;
    int32_t full = (int32_t)resolution * SLICE_TICKS;
    map->dial =
        (dial){full, resolution % 2 == 0 && is_same_after_half_a_turn(body->outline) ? full / 2 : full};
    map->frame = frame_around(box_grown(builder->scene->extent, body->reach));
    map->arc_tolerance = arc_tolerance_for(builder->scene, body);
    map->layers = arena_zeroed(builder->arena, layer, disc_layer(map) + 1);
    terrain terrain = terrain_of(builder->scene, NULL);
    return map->layers &&
           grid_obstacles_make(&builder->obstacles, &terrain, map->frame, GRID_WINDOW, 2 * outer_radius(body),
                               map->arc_tolerance, builder->arena) &&
           parallel_for(builder->crew, builder->arena->budget, disc_layer(map) + 1, mesh_layer, builder);
}
