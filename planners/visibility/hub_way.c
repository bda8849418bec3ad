/* One trip by hub labels. */
#include "planners/visibility/hub_join.h"

/* A guess at a way's length, as a multiple of the straight line. It decides speed, never the result. */
#define LIKELY_DETOUR 1.06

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

/* Brings forward the unused portals by which a way could be shorter than `limit`, and returns the first. */
static size_t admit(const visibility_map *map, gateway *gateway, double limit) {
    portal *portals = gateway->portals.items;
    size_t first = gateway->used;
    for (size_t i = first; i < gateway->portals.count; i++) {
        portal next = portals[i];
        portals[i] = portals[gateway->used];
        portals[gateway->used] = next;
        gateway->used +=
            next.distance + point_distance(map->graph.corners[next.node / 2].at, gateway->other_end) < limit;
    }
    return first;
}

/* Tries first the portals that lie roughly on the way. The length that they give rules out most others. */
static meeting best_meeting(const visibility_map *map, gateway *start, gateway *goal, float *reached) {
    meeting best = {.length = INFINITY, .hub = NO_INDEX};
    double limit = LIKELY_DETOUR * point_distance(start->other_end, goal->other_end);
    for (int round = 0; round < 2; round++, limit = best.length * (1 + 1e-6)) {
        size_t new_start = admit(map, start, limit), new_goal = admit(map, goal, limit);
        for (size_t i = new_start; i < start->used; i++)
            portal_spread(map, &start->portals.items[i], reached);
        for (size_t i = new_start < start->used ? 0 : new_goal; i < goal->used; i++)
            meet(map, &goal->portals.items[i], reached, &best);
    }
    label wanted = {best.hub, best.from_goal ? reached[best.hub] : 0};
    for (size_t i = 0; i < start->used; i++)
        if (withdraw(map, &start->portals.items[i], reached, wanted))
            best.from_start = &start->portals.items[i];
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

bool way_by_labels(const visibility_map *map, gateway gateways[2], point_array *way, workspace *work) {
    arena *arena = &work->arena;
    float *reached = workspace_unreached(work, map->graph.corner_count);
    if (!reached)
        return false;
    meeting best = best_meeting(map, &gateways[0], &gateways[1], reached);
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
