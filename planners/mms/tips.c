/* The places in a layer that slabs start from. */
#include "planners/mms/atlas.h"

/* A corner that is blunter is no tip, unless it ends a narrow strip with its neighbour. */
#define MOST_OPENNESS 2.0

/* In robot's reaches: how far inside its corner a tip stands, and the width of a strip's end that counts
 * as one radian of openness. */
#define TIP_DEPTH 0.1
#define STRIP_WIDTH 0.3

static bool find_hearts(layer *layer, const frame *frame, arena *arena) {
    const mesh *mesh = &layer->mesh;
    for (uint32_t i = 0; i < mesh->wall_count; i++) {
        uint32_t cell = mesh_component(mesh, side_triangle(mesh->walls[i]));
        layer->cell_count = cell < layer->cell_count ? layer->cell_count : cell + 1;
    }
    layer->hearts = arena_zeroed(arena, heart, layer->cell_count);
    for (uint32_t i = 0; layer->hearts && i < mesh->triangles.triangle_count; i++) {
        uint32_t cell = mesh_component(mesh, i);
        if (cell == NO_INDEX)
            continue;
        double room;
        vec2 center = triangle_incenter(&mesh->triangles, i, &room);
        if (room / frame->scale >= layer->hearts[cell].room)
            layer->hearts[cell] = (heart){frame_to_metres(frame, center), room / frame->scale};
    }
    return layer->hearts != NULL;
}

static vec2 wall_vector(const mesh *mesh, uint32_t wall) {
    return point_vec(point_sub(side_end(&mesh->triangles, wall), side_start(&mesh->triangles, wall)));
}

/* The free angle between a wall and the one that follows it. */
static double angle_between(vec2 before, vec2 after) {
    return M_PI - atan2(vec_cross(before, after), vec_dot(before, after));
}

/* Steps in from a corner, less far each time, until the place is in the corner's cell. */
static bool step_in(const mesh *mesh, uint32_t wall, vec2 inward, double depth, tip *found) {
    vec2 corner = point_vec(side_start(&mesh->triangles, wall));
    found->cell = mesh_component(mesh, side_triangle(wall));
    for (int tries = 0; tries < 8; tries++) {
        found->at = point_vec(point_near(vec_step(corner, inward, ldexp(depth, -tries))));
        found->triangle = triangulation_walk(&mesh->triangles, side_triangle(wall), point_near(found->at));
        if (mesh_component(mesh, found->triangle) == found->cell)
            return true;
    }
    return false;
}

/* The tip where a wall starts, in grid units. If the wall before is the short end of a strip, the tip is that
 * end, and looks along the strip. */
static bool tip_at(const mesh *mesh, uint32_t wall, double reach, tip *found) {
    uint32_t previous = mesh_previous_wall(mesh, wall);
    vec2 after = wall_vector(mesh, wall), before = wall_vector(mesh, previous);
    if (vec_cross(before, after) <= 0)
        return false;
    vec2 earlier = wall_vector(mesh, mesh_previous_wall(mesh, previous));
    vec2 inward = vec_unit(vec_sub(vec_unit(after), vec_unit(before)));
    double angle = angle_between(before, after);
    double as_strip =
        fabs(angle + angle_between(earlier, before) - M_PI) + vec_length(before) / (STRIP_WIDTH * reach);
    bool ends_strip = as_strip < angle && vec_cross(earlier, before) > 0;
    found->openness = ends_strip ? as_strip : angle;
    found->outward =
        ends_strip ? vec_unit(vec_sub(vec_unit(earlier), vec_unit(after))) : vec_scale(inward, -1);
    double depth = lesser(TIP_DEPTH * reach, lesser(vec_length(before), vec_length(after)) / 2);
    return found->openness <= MOST_OPENNESS && step_in(mesh, wall, inward, depth, found);
}

bool layer_describe(layer *layer, const frame *frame, double reach, arena *memory, arena *scratch) {
    const mesh *mesh = &layer->mesh;
    if (!find_hearts(layer, frame, memory))
        return false;
    tip *tips = arena_new(scratch, tip, (size_t)mesh->wall_count + layer->cell_count);
    bool *has_tip = arena_zeroed(scratch, bool, layer->cell_count);
    if (!tips || !has_tip)
        return false;
    for (uint32_t i = 0; i < mesh->wall_count; i++) {
        tip *next = &tips[layer->tip_count];
        if (!tip_at(mesh, mesh->walls[i], reach * frame->scale, next))
            continue;
        next->at = frame_to_metres(frame, next->at);
        has_tip[next->cell] = true;
        layer->tip_count++;
    }
    /* A round cell is left from its heart. */
    for (uint32_t cell = 0; cell < layer->cell_count; cell++) {
        heart middle = layer->hearts[cell];
        uint32_t triangle = mesh_locate(mesh, point_near(frame_to_grid(frame, middle.at)));
        if (!has_tip[cell] && mesh_component(mesh, triangle) == cell)
            tips[layer->tip_count++] = (tip){middle.at,
                                             {1, 0},
                                             lesser(middle.room / (STRIP_WIDTH * reach), MOST_OPENNESS),
                                             triangle,
                                             cell};
    }
    layer->tips = arena_copy(memory, tips, layer->tip_count, sizeof *tips);
    return layer->tips != NULL;
}
