/* Joins the ends of a trip to the roadmap. */
#include "geometry/sweep/sweep.h"
#include "planners/rvg/annex.h"
#include "planners/rvg/exits.h"

enum { MOST_GOALS = 8 };

/* The way out of a goal is driven from its far end. */
static bool add_end(annex *annex, pose at, bool is_goal) {
    exits exits = {&annex->probe, annex->may_reverse || !is_goal, annex->may_reverse || is_goal};
    uint32_t first = annex_next_index(annex);
    if (!exits_find(&exits, at))
        return false;
    for (uint32_t i = 0; i < exits.stops.count; i++) {
        const stop *next = &exits.stops.items[i];
        if (!annex_add(annex, (annex_node){next->node, next->pose, is_goal && i == 0}) ||
            (i > 0 && !array_push(annex->probe.arena, &annex->linker.edges,
                                  (rvg_edge){first + next->from, first + i, next->facing})))
            return false;
    }
    annex->has_tight_end |= !exits.reaches_room;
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

/* The edges before `split` are the start's and lead to the roadmap or to its own stops, the nodes before
 * `first_goal`. The ends may connect if the goal's edges lead to those stops, or to the same islands. */
static bool compare_islands(annex *annex, size_t split, uint32_t first_goal) {
    const rvg_map *map = annex->probe.map;
    const edge_array *edges = &annex->linker.edges;
    bool *reached = arena_zeroed(annex->probe.arena, bool, map->node_count);
    for (size_t i = 0; reached && i < edges->count && !annex->may_connect; i++) {
        uint32_t to = edges->items[i].to;
        if (i >= split)
            annex->may_connect = to < map->node_count ? reached[map->nodes[to].island] : to < first_goal;
        else if (to < map->node_count)
            reached[map->nodes[to].island] = true;
    }
    return reached != NULL;
}

bool annex_add_ends(annex *annex, pose start, spot goal) {
    if (!add_end(annex, start, false))
        return false;
    size_t split = annex->linker.edges.count;
    uint32_t first_goal = annex_next_index(annex);
    return add_end(annex, goal.pose, true) && (goal.has_heading || add_other_goals(annex, goal.pose)) &&
           compare_islands(annex, split, first_goal);
}
