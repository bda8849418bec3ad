/* An aisle may fit the robot and no slice's shape, and a differential robot must line up before it enters
 * one. A lane runs down the middle at the walls' exact heading, out to where there is room to turn. The
 * swept check certifies it, so it needs no layer. */
#include "geometry/sweep/sweep.h"
#include "planners/rvg/build.h"
#include "planners/rvg/exits.h"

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

/* Marks the stops on the ways to room or, if there are none, to the first stop that a layer holds. */
static bool *mark_useful(const exits *exits, arena *arena) {
    const rvg_map *map = exits->probe->map;
    const stop *stops = exits->stops.items;
    bool *useful = arena_zeroed(arena, bool, exits->stops.count);
    for (size_t i = exits->stops.count; useful && i-- > 1;) {
        const layer *own = &map->layers[stops[i].node.layer];
        useful[i] |= exits->reaches_room ? stops[i].node.swing.span == ALL_ROUND
                                         : i == 1 && layer_holds(own, stops[i].node.at) &&
                                               !layer_holds(own, stops[0].node.at);
        useful[stops[i].from] |= useful[i];
    }
    return useful;
}

/* Adds the useful stops of one half of a lane. Its first stop, the lane's middle, is node `middle`. */
static bool add_half(const exits *half, const bool *useful, uint32_t middle, harvest *found) {
    arena *arena = half->probe->arena;
    uint32_t *numbers = arena_new(arena, uint32_t, half->stops.count);
    for (size_t i = 0; numbers && i < half->stops.count; i++) {
        const stop *next = &half->stops.items[i];
        numbers[i] = i == 0 ? middle : (uint32_t)found->nodes.count;
        if (i > 0 && useful[i] &&
            !(array_push(arena, &found->nodes, next->node) &&
              array_push(arena, &found->edges, (rvg_edge){numbers[next->from], numbers[i], next->facing})))
            return false;
    }
    return numbers != NULL;
}

/* A lane is kept only if both of its ends lead somewhere. */
static bool add_lane(probe *probe, pose middle, harvest *found) {
    exits halves[2];
    const bool *useful[2];
    for (int i = 0; i < 2; i++) {
        halves[i] = (exits){probe, i == 0, i == 1};
        if (!exits_find_along(&halves[i], middle, vec_scale(vec_heading(middle.heading), i == 0 ? 1 : -1)) ||
            !(useful[i] = mark_useful(&halves[i], probe->arena)))
            return false;
        if (!useful[i][0])
            return true;
    }
    uint32_t index = (uint32_t)found->nodes.count;
    return array_push(probe->arena, &found->nodes, halves[0].stops.items[0].node) &&
           add_half(&halves[0], useful[0], index, found) && add_half(&halves[1], useful[1], index, found);
}

static bool add_lanes_beside(probe *probe, const region_edge *edge, vec2 away, harvest *found) {
    dial dial = probe->map->dial;
    int32_t heading = dial_ticks(dial, atan2(away.x, -away.y));
    for (int32_t turned = 0; turned < dial.period; turned += dial.full / 2) {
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
