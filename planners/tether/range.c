#include "planners/tether/range.h"

#include <string.h>

#define ROUND_GROWTH 0.01

static double largest_radius(const terrain *terrain) {
    double largest = 0;
    for (size_t layer = 0; layer < 2 && terrain->layers[layer]; layer++)
        for (size_t i = 0; i < terrain->layers[layer]->edges.count; i++)
            largest = greater(largest, terrain->layers[layer]->edges.items[i].radius);
    return largest;
}

static bool holds_origin(const placement *placement) {
    for (size_t i = 0; i < placement->cover.count; i++) {
        chain part = placement->cover.items[i];
        bool holds = true;
        for (size_t j = 0; j < part.count; j++)
            holds &= vec_cross(part.points[j], part.points[ring_next(j, part.count)]) >= 0;
        if (holds)
            return true;
    }
    return false;
}

static bool is_free_in_both(void *context, vec2 inside) {
    const mesh *meshes = context;
    return mesh_component(&meshes[0], mesh_locate(&meshes[0], point_near(inside))) != NO_INDEX &&
           mesh_component(&meshes[1], mesh_locate(&meshes[1], point_near(inside))) != NO_INDEX;
}

/* For a footprint that does not hold its own origin, where the cable is tied: both must be free. */
static bool keep_origin_free(tether_range *range, arena *arena) {
    mesh both[] = {range->cable.mesh, range->robot.mesh};
    segment_array walls = {0};
    for (const mesh *one = both; one < both + 2; one++)
        for (size_t i = 0; i < one->wall_count; i++)
            if (!array_push(arena, &walls,
                            (segment){side_start(&one->triangles, one->walls[i]),
                                      side_end(&one->triangles, one->walls[i])}))
                return false;
    outline common;
    return carve(walls.items, walls.count, is_free_in_both, both, &common, arena) &&
           mesh_build(&range->robot.mesh, &common, arena);
}

/* A taut path that turns back towards a line bends round an obstacle that the robot touches, and that
 * obstacle is on the line's other side. So the path is no further from the line than the robot is wide. */
static double stray_of(const placement *robot) {
    return !holds_origin(robot) ? INFINITY : robot->cover.count == 1 ? robot->reach : 2 * robot->reach;
}

static void measure(tether_range *range, const terrain *terrain, const recipe *recipe,
                    const placement *robot) {
    double scale = robot->frame.scale;
    range->cable.frame = range->robot.frame = robot->frame;
    range->limit = (lesser(recipe->parameters[TETHER_LENGTH], 1e30) + 2 * terrain->slack) * scale;
    range->graze = (2 * ROUND_GROWTH * largest_radius(terrain) + 4 * terrain->slack) * scale;
    range->stray = stray_of(robot) * scale + 2 * range->graze;
    range->farthest = range->limit + 2 * range->graze + 2 * ROUND_GROWTH * robot->reach * scale;
    range->for_point = robot->reach == 0;
    range->base.at = recipe->point;
}

/* A taut line of any class stays within the hull of any other line of that class, so nothing is lost by
 * leaving out what lies beyond a box. */
static box2 window_of(const tether_range *range, box2 also) {
    const frame *frame = &range->cable.frame;
    vec2 base = frame_to_grid(frame, range->base.at);
    box2 window = box_grown((box2){base, base}, range->farthest);
    if (also.min.x <= also.max.x)
        window = box_union(window, (box2){frame_to_grid(frame, also.min), frame_to_grid(frame, also.max)});
    return box_grown(window, 1024);
}

bool range_covers(const tether_range *range, box2 box) {
    vec2 base = range->base.at;
    box2 covered = box_grown((box2){base, base}, range->farthest / range->cable.frame.scale);
    return box_holds(covered, box.min) && box_holds(covered, box.max);
}

bool range_build(tether_range *range, const scene *scene, const terrain *terrain, const recipe *recipe,
                 box2 also, arena *arena) {
    memset(range, 0, sizeof *range);
    placement cable, robot;
    if (!placement_make(&cable, &cable_body, 0, scene->extent, ROUND_GROWTH, arena) ||
        !placement_make(&robot, &recipe->robot->body, 0, scene->extent, ROUND_GROWTH, arena))
        return false;
    robot.frame = cable.frame;
    measure(range, terrain, recipe, &robot);
    box2 window = box_common(window_of(range, also), GRID_WINDOW);
    if (!placement_mesh(&cable, terrain, window, &range->cable.mesh, arena) ||
        !corner_graph_build(&range->cable.graph, &range->cable.mesh, 0.1F, 0.3F, arena))
        return false;
    range->base = mover_foothold(&(mover){&range->cable, terrain, &cable_body, arena}, recipe->point);
    if (range->for_point) {
        range->robot = range->cable;
        return !budget_stopped(arena->budget);
    }
    return placement_mesh(&robot, terrain, window, &range->robot.mesh, arena) &&
           (holds_origin(&robot) || keep_origin_free(range, arena)) &&
           corner_graph_build(&range->robot.graph, &range->robot.mesh, 0.4F, 0.5F, arena);
}

static void archive_map(archive *archive, visibility_map *map) {
    archive_value(archive, map->frame);
    mesh_archive(archive, &map->mesh);
    corner_graph_archive(archive, &map->graph, &map->mesh);
}

void range_archive(archive *archive, tether_range *range) {
    archive_value(archive, range->base);
    archive_value(archive, range->limit);
    archive_value(archive, range->graze);
    archive_value(archive, range->stray);
    archive_value(archive, range->farthest);
    archive_value(archive, range->for_point);
    archive_map(archive, &range->cable);
    if (range->for_point)
        range->robot = range->cable;
    else
        archive_map(archive, &range->robot);
}
