/* Joins the ends of a trip to the roadmap. An end may be free and yet in no layer, since their shapes are
 * larger than the robot. It then gets out by slides and turns that the swept check certifies, found breadth
 * first until one reaches room to turn round. */
#include "geometry/sweep.h"
#include "planners/rvg/annex.h"

enum { MOST_STOPS = 96, MOST_GOALS = 8, HALVINGS = 5 };

typedef struct {
    annex *annex;
    bool is_goal;
    size_t first;      /* the end's own node, in the annex */
    bool reaches_room; /* whether some stop does */
} way_out;

static annex_node stop_at(annex *annex, pose at) {
    const rvg_map *map = annex->probe.map;
    uint32_t layer = dial_layer(map->dial, dial_ticks(map->dial, at.heading));
    return (annex_node){{point_of(map, at.at), probe_swing(&annex->probe, at, HALVINGS),
                         .layer = (uint16_t)layer, .kind = NODE_STOP},
                        at};
}

/* Adds a stop that the robot can slide to from a node. */
static bool add_stop(way_out *way, uint32_t from, pose to) {
    annex *annex = way->annex;
    vec2 travel = vec_sub(to.at, annex_position(annex, from));
    facing facing = (vec_dot(travel, vec_heading(to.heading)) > 0 ? FACING_FORWARDS : FACING_BACKWARDS) |
                    (uint32_t)dial_ticks(annex->probe.map->dial, to.heading);
    annex_node stop = stop_at(annex, to);
    way->reaches_room |= stop.node.swing.span == ALL_ROUND;
    return array_push(annex->probe.arena, &annex->linker.edges,
                      (rvg_edge){from, annex_next_index(annex), facing}) &&
           annex_add(annex, stop);
}

static bool add_slide(way_out *way, uint32_t from, double heading, vec2 along) {
    annex *annex = way->annex;
    if (annex->nodes.count - way->first >= MOST_STOPS)
        return true;
    pose start = {annex_position(annex, from), heading};
    slide slide = probe_slide(&annex->probe, start, along);
    for (size_t i = 0; i < slide.count; i++, from = annex_next_index(annex) - 1)
        if (!add_stop(way, from, (pose){vec_step(start.at, along, slide.distances[i]), heading}))
            return false;
    return true;
}

/* Runs along a heading, whichever ways the drive allows. The way out of a goal is driven from its far end. */
static bool add_runs(way_out *way, uint32_t from, double heading) {
    vec2 along = vec_scale(vec_heading(heading), way->is_goal ? -1 : 1);
    return add_slide(way, from, heading, along) &&
           (!way->annex->may_reverse || add_slide(way, from, heading, vec_scale(along, -1)));
}

/* Runs at each end of the swing, which lead away from a wall that the robot stands beside, and in its
 * middle, which is the way that a tight aisle leads. */
static bool add_turned_runs(way_out *way, uint32_t from) {
    dial dial = way->annex->probe.map->dial;
    annex_node node = *annex_own(way->annex, from);
    int32_t heading = dial_ticks(dial, node.pose.heading), span = node.node.swing.span;
    int32_t low = heading - dial_fold(dial, heading - node.node.swing.low);
    const int32_t offsets[] = {span / 2, span / 16, span - span / 16};
    for (size_t i = 0; i < COUNT_OF(offsets) && span > 0; i++)
        if (!add_runs(way, from, dial_radians(dial, low + offsets[i])))
            return false;
    return true;
}

/* For an omni robot: a step to the nearest place in a layer, a hair inside it. */
static bool add_step_into(way_out *way, uint32_t from, uint32_t layer) {
    probe *probe = &way->annex->probe;
    const rvg_map *map = probe->map;
    annex_node node = *annex_own(way->annex, from);
    site nearest;
    if (layer_holds(&map->layers[layer], node.node.at) ||
        !mesh_nearest_site(&map->layers[layer].mesh, point_vec(node.node.at),
                           2 * outer_radius(probe->body) * map->frame.scale, &nearest))
        return true;
    pose to = {metres_of(map, nearest.at), node.pose.heading};
    return !probe_step(probe, node.pose, to) || add_stop(way, from, to);
}

static bool add_omni_ways(way_out *way, uint32_t from) {
    const rvg_map *map = way->annex->probe.map;
    annex_node node = *annex_own(way->annex, from);
    bool in_layer = swing_holds(map->dial, node.node.swing, swing_of_layer(node.node.layer)) &&
                    layer_holds(&map->layers[node.node.layer], node.node.at);
    if (!add_step_into(way, from, disc_layer(map)))
        return false;
    if (in_layer && way->reaches_room)
        return true;
    vec2 right = vec_right(vec_heading(node.pose.heading));
    return add_step_into(way, from, node.node.layer) && add_runs(way, from, node.pose.heading) &&
           (way->reaches_room ||
            (add_slide(way, from, node.pose.heading, right) &&
             add_slide(way, from, node.pose.heading, vec_scale(right, -1)) && add_turned_runs(way, from)));
}

static bool add_ways(way_out *way, uint32_t from) {
    annex_node node = *annex_own(way->annex, from);
    if (!way->annex->probe.map->differential)
        return add_omni_ways(way, from);
    return add_runs(way, from, node.pose.heading) &&
           (node.node.swing.span == ALL_ROUND || add_turned_runs(way, from));
}

static bool add_end(annex *annex, pose at, bool is_goal) {
    const rvg_map *map = annex->probe.map;
    annex_node end = stop_at(annex, at);
    end.is_goal = is_goal;
    way_out way = {annex, is_goal, annex->nodes.count, end.node.swing.span == ALL_ROUND};
    if (!annex_add(annex, end))
        return false;
    if (way.reaches_room && layer_holds(&map->layers[disc_layer(map)], end.node.at))
        return true;
    size_t next = way.first;
    do {
        if (!add_ways(&way, map->node_count + (uint32_t)next))
            return false;
    } while (!way.reaches_room && ++next < annex->nodes.count && annex->nodes.count - way.first < MOST_STOPS);
    annex->has_tight_end |= !way.reaches_room;
    return true;
}

static bool goal_has_heading(const annex *annex, int32_t heading) {
    for (size_t i = 0; i < annex->nodes.count; i++)
        if (annex->nodes.items[i].is_goal &&
            swing_holds(annex->probe.map->dial, annex->nodes.items[i].node.swing, (swing){heading, 0}))
            return true;
    return false;
}

/* A goal without a heading has a node for each swing that it allows: about the opposite of the heading that
 * is known to be free, and about each layer that holds it. */
static bool add_other_goals(annex *annex, pose goal) {
    probe *probe = &annex->probe;
    const rvg_map *map = probe->map;
    for (uint32_t i = 0, added = 1; i <= disc_layer(map) && added < MOST_GOALS; i++) {
        double heading = i == 0 ? goal.heading + M_PI : dial_angle(map->dial, SLICE_TICKS) * (i - 1);
        pose turned = {goal.at, angle_wrap(heading)};
        if (goal_has_heading(annex, dial_ticks(map->dial, heading)) ||
            (i > 0 && !layer_holds(&map->layers[i - 1], point_of(map, goal.at))) ||
            sweep_pose(&probe->terrain, probe->body, turned, probe->arena) != OWNER_NONE)
            continue;
        added++;
        if (!add_end(annex, turned, true))
            return false;
    }
    return true;
}

bool annex_add_ends(annex *annex, pose start, spot goal) {
    return add_end(annex, start, false) && add_end(annex, goal.pose, true) &&
           (goal.has_heading || add_other_goals(annex, goal.pose));
}
