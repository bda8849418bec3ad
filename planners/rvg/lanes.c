/* An aisle may fit the robot and no slice's shape, and a differential robot must line up before it enters
 * one. A lane runs down the middle at the walls' exact heading, out to where there is room to turn. The
 * swept check certifies it, so it needs no layer. */
#include "geometry/sweep.h"
#include "planners/rvg/build.h"

/* The robot's extent to its left and right, as a box's y. */
static box2 extent_of(const body *body) {
    return box_grown(chain_box(body->outline), body->pad);
}

/* Puts the robot in the middle between the edge and what faces it. False if it does not fit there, or if
 * the aisle is wide enough for the disc. */
static bool center_beside(probe *probe, const region_edge *edge, vec2 away, pose *at) {
    box2 extent = extent_of(probe->body);
    vec2 ahead = vec_heading(at->heading), middle = vec_lerp(edge->a, edge->b, 0.5);
    double near_side = vec_cross(ahead, away) > 0 ? -extent.min.y : extent.max.y;
    double spare = 2.05 * outer_radius(probe->body) - box_size(extent).y;
    at->at = vec_step(vec_step(middle, away, edge->radius + near_side + 8 * probe->terrain.slack), ahead,
                      -box_center(extent).x);
    if (probe_step(probe, *at, (pose){vec_step(at->at, away, spare), at->heading}) ||
        !probe_step(probe, *at, *at) ||
        sweep_pose(&probe->terrain, probe->body, *at, probe->arena) != OWNER_NONE)
        return false;
    at->at = vec_step(at->at, away, probe_room(probe, *at, away, spare, 10) / 2);
    return true;
}

static bool add_stop(probe *probe, pose at, size_t first, harvest *found) {
    const rvg_map *map = probe->map;
    int32_t heading = dial_ticks(map->dial, at.heading);
    uint32_t index = (uint32_t)found->nodes.count;
    rvg_node node = {point_of(map, at.at), probe_swing(probe, at, 0),
                     .layer = (uint16_t)dial_layer(map->dial, heading), .kind = NODE_STOP};
    return array_push(probe->arena, &found->nodes, node) &&
           (index == first || array_push(probe->arena, &found->edges,
                                         (rvg_edge){index - 1, index, FACING_FORWARDS | (facing)heading}));
}

/* A lane leads somewhere only if each of its ends has room to turn, or at least reaches a layer. */
static size_t useful_stops(const probe *probe, pose middle, vec2 along, const slide *slide) {
    const rvg_map *map = probe->map;
    if (slide->count == 0 || slide->reaches_room)
        return slide->count;
    const layer *own = &map->layers[dial_layer(map->dial, dial_ticks(map->dial, middle.heading))];
    return !layer_holds(own, point_of(map, middle.at)) &&
           layer_holds(own, point_of(map, vec_step(middle.at, along, slide->distances[0])));
}

static bool add_lane(probe *probe, pose middle, harvest *found) {
    vec2 ahead = vec_heading(middle.heading), behind = vec_scale(ahead, -1);
    slide back = probe_slide(probe, middle, behind);
    if ((back.count = useful_stops(probe, middle, behind, &back)) == 0)
        return true;
    slide on = probe_slide(probe, middle, ahead);
    if ((on.count = useful_stops(probe, middle, ahead, &on)) == 0)
        return true;
    for (size_t i = 0, first = found->nodes.count; i < back.count + on.count; i++) {
        double distance = i < back.count ? -back.distances[back.count - 1 - i] : on.distances[i - back.count];
        if (!add_stop(probe, (pose){vec_step(middle.at, ahead, distance), middle.heading}, first, found))
            return false;
    }
    return true;
}

static bool add_lanes_beside(probe *probe, const region_edge *edge, vec2 away, harvest *found) {
    dial dial = probe->map->dial;
    int32_t heading = dial_ticks(dial, atan2(away.x, -away.y));
    for (int ways = dial.full / dial.period == 2 ? 1 : 2; ways > 0; ways--) {
        pose middle = {.heading = dial_radians(dial, heading)};
        if (center_beside(probe, edge, away, &middle) && !add_lane(probe, middle, found))
            return false;
        heading = dial_opposite(dial, heading);
    }
    return budget_ok(probe->arena->budget);
}

bool find_lanes(probe *probe, size_t first, size_t end, harvest *found) {
    const region *region = probe->terrain.layers[0];
    for (size_t i = first; i < end && i < region->edges.count; i++) {
        const region_edge *edge = &region->edges.items[i];
        if (vec_distance(edge->a, edge->b) < outer_radius(probe->body))
            continue;
        vec2 away = vec_right(vec_unit(vec_sub(edge->b, edge->a)));
        if (!add_lanes_beside(probe, edge, away, found) ||
            (edge->radius > 0 && !add_lanes_beside(probe, edge, vec_scale(away, -1), found)))
            return false;
    }
    return true;
}
