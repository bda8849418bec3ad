/* One trip by hub labels. */
#include "planners/visibility/hub_join.h"

typedef struct {
    float length;
    uint32_t hub;
    const portal *from_start, *from_goal;
} meeting;

static void meet(const visibility_map *map, const portal *portal, const float *reached, meeting *best) {
    float distance = (float)portal->distance, least = best->length - distance;
    uint32_t hub = portal_hub(map, portal), found = NO_INDEX;
    if (reached[hub] < least) {
        least = reached[hub];
        found = hub;
    }
    label_range range = portal_labels(map, portal);
    for (const label *label = range.first; label < range.end; label++) {
        if (__builtin_expect(reached[label->hub] + label->distance < least, 0)) {
            least = reached[label->hub] + label->distance;
            found = label->hub;
        }
    }
    if (found != NO_INDEX)
        *best = (meeting){least + distance, found, NULL, portal};
}

/* Undoes portal_spread, and tells whether this portal gave the hub its distance. */
static bool withdraw(const visibility_map *map, const portal *portal, float *reached, label wanted) {
    float distance = (float)portal->distance;
    bool gave = portal_hub(map, portal) == wanted.hub && distance == wanted.distance;
    reached[portal_hub(map, portal)] = INFINITY;
    label_range range = portal_labels(map, portal);
    for (const label *label = range.first; label < range.end; label++) {
        reached[label->hub] = INFINITY;
        if (__builtin_expect(label->hub == wanted.hub, 0))
            gave |= distance + label->distance == wanted.distance;
    }
    return gave;
}

static meeting best_meeting(const visibility_map *map, const portal_array *starts, const portal_array *goals,
                            float *reached) {
    meeting best = {.length = INFINITY, .hub = NO_INDEX};
    for (size_t i = 0; i < starts->count; i++)
        portal_spread(map, &starts->items[i], reached);
    for (size_t i = 0; i < goals->count; i++)
        meet(map, &goals->items[i], reached, &best);
    label wanted = {best.hub, best.from_goal ? reached[best.hub] : 0};
    for (size_t i = 0; i < starts->count; i++)
        if (withdraw(map, &starts->items[i], reached, wanted))
            best.from_start = &starts->items[i];
    return best;
}

static bool climb(const visibility_map *map, uint32_t node, uint32_t hub, point_array *way, arena *arena) {
    for (;; node = hub_labels_next(&map->labels, &map->graph, node, hub)) {
        if (!array_push(arena, way, map->graph.corners[node / 2].at))
            return false;
        if (map->labels.rank_of[node / 2] == hub)
            return true;
    }
}

bool way_by_labels(const visibility_map *map, site start, site goal, point_array *way, workspace *work) {
    arena *arena = &work->arena;
    float *reached = workspace_unreached(work, map->graph.corner_count);
    sight sight = {0};
    portal_array starts = {0}, goals = {0};
    if (!reached || !array_reserve(arena, &sight.points, 1024) ||
        !find_portals(map, start, &sight, &starts, arena) || !find_portals(map, goal, &sight, &goals, arena))
        return false;
    meeting best = best_meeting(map, &starts, &goals, reached);
    if (!best.from_start || !best.from_goal)
        return true;
    point_array back = {0};
    if (!climb(map, best.from_start->node, best.hub, way, arena) ||
        !climb(map, best.from_goal->node, best.hub, &back, arena))
        return false;
    for (size_t i = back.count - 1; i-- > 0;)
        if (!array_push(arena, way, back.items[i]))
            return false;
    return true;
}
