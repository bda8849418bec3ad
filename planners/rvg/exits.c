#include "planners/rvg/exits.h"

/* A swing is found to a slice, halved this many times. */
enum { HALVINGS = 6 };

/* The search gives up at about this many. */
enum { MOST_STOPS = 64 };

/* A run that leads away from a wall is this many outer radii long. It can then turn further away. */
#define PEEL_RADII 1.25

/* An omni robot that has other ways out tries a slide for this many. */
#define ASIDE_RADII 4

static bool add_stop(exits *exits, uint32_t from, pose at) {
    const rvg_map *map = exits->probe->map;
    int32_t heading = dial_ticks(map->dial, at.heading);
    bool ahead = from == NO_INDEX ||
                 vec_dot(vec_sub(at.at, exits->stops.items[from].pose.at), vec_heading(at.heading)) > 0;
    rvg_node node = {point_of(map, at.at), probe_swing(exits->probe, at, HALVINGS),
                     .layer = (uint16_t)dial_layer(map->dial, heading), .kind = NODE_STOP};
    exits->reaches_room |= node.swing.span == ALL_ROUND;
    return budget_ok(exits->probe->arena->budget) &&
           array_push(exits->probe->arena, &exits->stops,
                      (stop){node, at, from, (ahead ? FACING_FORWARDS : FACING_BACKWARDS) | (facing)heading});
}

static bool add_slide(exits *exits, uint32_t from, double heading, vec2 along, double most) {
    pose start = {exits->stops.items[from].pose.at, heading};
    slide slide = probe_slide(exits->probe, start, along, most);
    for (size_t i = 0; i < slide.count; i++, from = (uint32_t)exits->stops.count - 1)
        if (!add_stop(exits, from, (pose){vec_step(start.at, along, slide.distances[i]), heading}))
            return false;
    exits->stops.items[from].is_opening |= slide.opens;
    return true;
}

static bool add_runs(exits *exits, uint32_t from, double heading, double most) {
    vec2 ahead = vec_heading(heading);
    return (!exits->forwards || add_slide(exits, from, heading, ahead, most)) &&
           (!exits->backwards || add_slide(exits, from, heading, vec_scale(ahead, -1), most));
}

/* The turn that lines the robot up with the longest wall beside it, of those that it can turn that far for.
 * Among short walls, such as an occupancy map's, the middle of the swing is the best guess. */
static int32_t turn_along_aisle(const probe *probe, pose at, int32_t left, int32_t right) {
    dial dial = probe->map->dial;
    double radius = outer_radius(probe->body), longest = radius;
    int32_t best = (left - right) / 2, heading = dial_ticks(dial, at.heading);
    terrain_search search;
    terrain_search_start(&search, &probe->terrain, at.at, at.at, (vec2){radius, radius});
    for (const region_edge *edge; (edge = terrain_search_next(&search));) {
        vec2 along = vec_sub(edge->b, edge->a);
        along = vec_scale(along, copysign(1, vec_dot(along, vec_heading(at.heading))));
        int32_t turn = dial_turn(dial, heading, dial_ticks(dial, atan2(along.y, along.x)));
        if (vec_length(along) > longest && turn <= left && -turn <= right) {
            longest = vec_length(along);
            best = turn;
        }
    }
    return best;
}

/* Runs along the aisle, if the robot is in one; near each end of the swing, which leads away from a wall
 * that it stands beside; and in the middle of a wide swing, where there is most room. */
static bool add_turned_runs(exits *exits, uint32_t from) {
    dial dial = exits->probe->map->dial;
    stop start = exits->stops.items[from];
    int32_t heading = dial_ticks(dial, start.pose.heading), span = start.node.swing.span;
    if (span == 0 || span == ALL_ROUND)
        return true;
    int32_t right = dial_fold(dial, heading - start.node.swing.low), left = span - right;
    if (probe_in_aisle(exits->probe, start.pose, vec_heading(start.pose.heading))) {
        int32_t turn = turn_along_aisle(exits->probe, start.pose, left, right);
        if (turn != 0 && !add_runs(exits, from, dial_radians(dial, heading + turn), INFINITY))
            return false;
    }
    double peel = PEEL_RADII * outer_radius(exits->probe->body);
    return add_runs(exits, from, dial_radians(dial, heading - right + right / 16), peel) &&
           add_runs(exits, from, dial_radians(dial, heading + left - left / 16), peel) &&
           (exits->reaches_room || span < dial.full / 8 ||
            add_runs(exits, from, dial_radians(dial, heading + (left - right) / 2), INFINITY));
}

/* For an omni robot: a step to the nearest place in a layer. */
static bool add_step_into(exits *exits, uint32_t from, uint32_t layer) {
    probe *probe = exits->probe;
    const rvg_map *map = probe->map;
    stop start = exits->stops.items[from];
    site nearest;
    if (layer_holds(&map->layers[layer], start.node.at) ||
        !mesh_nearest_site(&map->layers[layer].mesh, point_vec(start.node.at),
                           2 * outer_radius(probe->body) * map->frame.scale, &nearest))
        return true;
    pose to = {metres_of(map, nearest.at), start.pose.heading};
    return !probe_step(probe, start.pose, to) || add_stop(exits, from, to);
}

static bool add_omni_ways(exits *exits, uint32_t from) {
    const rvg_map *map = exits->probe->map;
    stop start = exits->stops.items[from];
    double heading = start.pose.heading, aside = ASIDE_RADII * outer_radius(exits->probe->body);
    bool in_layer = swing_holds(map->dial, start.node.swing, swing_of_layer(start.node.layer)) &&
                    layer_holds(&map->layers[start.node.layer], start.node.at);
    if (!add_step_into(exits, from, disc_layer(map)) || !add_step_into(exits, from, start.node.layer))
        return false;
    if (exits->reaches_room && (in_layer || from > 0))
        return true;
    vec2 right = vec_right(vec_heading(heading));
    return add_runs(exits, from, heading, exits->reaches_room ? aside : INFINITY) &&
           (exits->reaches_room ||
            (add_slide(exits, from, heading, right, aside) &&
             add_slide(exits, from, heading, vec_scale(right, -1), aside) && add_turned_runs(exits, from)));
}

static bool add_ways(exits *exits, uint32_t from) {
    exits->stops.items[from].is_spent = true;
    if (!exits->probe->map->differential)
        return add_omni_ways(exits, from);
    const stop *start = &exits->stops.items[from];
    return ((from > 0 && !start->is_opening) || add_runs(exits, from, start->pose.heading, INFINITY)) &&
           add_turned_runs(exits, from);
}

static uint32_t widest_unspent(const exits *exits) {
    uint32_t best = NO_INDEX;
    for (uint32_t i = 0; i < exits->stops.count; i++)
        if (!exits->stops.items[i].is_spent &&
            (best == NO_INDEX ||
             exits->stops.items[i].node.swing.span > exits->stops.items[best].node.swing.span))
            best = i;
    return best;
}

static bool go_on(exits *exits) {
    for (uint32_t next; !exits->reaches_room && exits->stops.count < MOST_STOPS &&
                        (next = widest_unspent(exits)) != NO_INDEX;)
        if (!add_ways(exits, next))
            return false;
    return true;
}

/* Each end of an aisle that the spot is in gets a way out of its own, though another has found room. */
static bool leave_openings(exits *exits) {
    bool reaches_room = exits->reaches_room;
    for (uint32_t i = 1, count = (uint32_t)exits->stops.count; i < count; i++) {
        const stop *next = &exits->stops.items[i];
        exits->reaches_room = false;
        if (next->is_opening && next->node.swing.span != ALL_ROUND && !add_ways(exits, i))
            return false;
        reaches_room |= exits->reaches_room;
    }
    exits->reaches_room = reaches_room;
    return true;
}

bool exits_find(exits *exits, pose spot) {
    const rvg_map *map = exits->probe->map;
    if (!add_stop(exits, NO_INDEX, spot))
        return false;
    return (exits->reaches_room &&
            layer_holds(&map->layers[disc_layer(map)], exits->stops.items[0].node.at)) ||
           (add_ways(exits, 0) && leave_openings(exits) && go_on(exits));
}

bool exits_find_along(exits *exits, pose spot, vec2 along) {
    if (!add_stop(exits, NO_INDEX, spot) || !add_slide(exits, 0, spot.heading, along, INFINITY))
        return false;
    for (size_t i = 0; i < exits->stops.count; i++)
        exits->stops.items[i].is_spent = !exits->stops.items[i].is_opening;
    return go_on(exits);
}
