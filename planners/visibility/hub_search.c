#include "planners/visibility/hub_search.h"

/* Lengths that differ by less than this share are equal. Warehouses are full of such ties. */
#define TIE 1e-12

/* More than the error of a sum in single precision. */
#define ROUGH 4e-7

bool hub_network_make(hub_network *network, const corner_graph *graph, const uint32_t *rank_of,
                      arena *arena) {
    *network = (hub_network){graph, arena_new(arena, hop, graph->arc_count),
                             arena_zeroed(arena, draft, graph->corner_count), rank_of};
    if (!network->hops || !network->drafts)
        return false;
    for (size_t from = 0; from < graph->corner_count; from++) {
        for (uint32_t i = graph->first_arc[2 * from]; i < graph->first_arc[2 * from + 2]; i++) {
            uint32_t node = graph->arcs[i].to;
            const corner *near = &graph->corners[from], *far = &graph->corners[node / 2];
            float limit = corner_swing_limit(far, node % 2, point_sub(far->at, near->at));
            network->hops[i] = (hop){point_distance(near->at, far->at), node / 2, graph->first_arc[node],
                                     corner_graph_taut_end(graph, node, limit)};
        }
    }
    return true;
}

bool hub_search_make(hub_search *search, const hub_network *network, arena *arena) {
    size_t count = network->graph->corner_count;
    *search = (hub_search){network, arena_new(arena, arrival, count), arena_new(arena, float, count),
                           arena_new(arena, double, count), .arena = arena};
    if (!search->arrivals || !search->from_root || !search->roughly_from_root ||
        !array_reserve(arena, &search->touched, count) || !array_reserve(arena, &search->tree, count))
        return false;
    for (size_t i = 0; i < count; i++)
        search->arrivals[i].distance = search->roughly_from_root[i] = INFINITY;
    return true;
}

static inline float least_of_two(const float *from_root, const label *two) {
    float first = from_root[two[0].hub] + two[0].distance, second = from_root[two[1].hub] + two[1].distance;
    return first < second ? first : second;
}

static inline float least_of_four(const float *from_root, const label *four) {
    float first = least_of_two(from_root, four), second = least_of_two(from_root, four + 2);
    return first < second ? first : second;
}

static bool any_covers(const hub_search *search, const draft *draft, size_t first, size_t end,
                       double distance) {
    for (size_t i = first; i < end; i++) {
        label rough = draft->labels[i];
        double share = (search->roughly_from_root[rough.hub] + rough.distance) / distance;
        if (share < 1 - ROUGH ||
            (share < 1 + ROUGH &&
             search->from_root[rough.hub] + draft_details(draft)[i].distance <= distance * (1 + TIE)))
            return true;
    }
    return false;
}

/* All shortest paths through a hub are covered. Of other labels the newer are nearer, and so likelier to
 * cover. */
static bool is_covered(const hub_search *search, uint32_t corner, double distance) {
    if (search->network->rank_of[corner] != NO_INDEX)
        return true;
    const draft *draft = &search->network->drafts[corner];
    float limit = (float)(distance * (1 + ROUGH));
    size_t left = draft->count;
    for (; left >= 4; left -= 4)
        if (least_of_four(search->roughly_from_root, draft->labels + left - 4) <= limit &&
            any_covers(search, draft, left - 4, left, distance))
            return true;
    return any_covers(search, draft, 0, left, distance);
}

static bool branch_out(hub_search *search, branch from, uint32_t first, uint32_t end) {
    uint32_t parent = (uint32_t)search->tree.count;
    search->tree.items[search->tree.count++] = from;
    for (uint32_t i = first; i < end; i++) {
        const hop *hop = &search->network->hops[i];
        arrival *known = &search->arrivals[hop->corner];
        double distance = from.distance + hop->length;
        if (distance >= known->distance * (1 - TIE))
            continue;
        if (known->distance == INFINITY)
            search->touched.items[search->touched.count++] = hop->corner;
        *known = (arrival){distance, i, parent};
        if (!heap_push(search->arena, &search->open, distance, hop->corner))
            return false;
    }
    return true;
}

/* The labels of a large map are far too many for the cache, and would otherwise arrive a line at a time. */
static void prefetch_labels(const draft *draft) {
    for (size_t i = 0; i < draft->count; i += 64 / sizeof(label))
        __builtin_prefetch(&draft->labels[draft->count - 1 - i]);
}

static bool grow_tree(hub_search *search, uint32_t root) {
    const uint32_t *first_arc = &search->network->graph->first_arc[2 * (size_t)root];
    search->arrivals[root].distance = 0;
    search->touched.items[search->touched.count++] = root;
    if (!branch_out(search, (branch){0, root, NO_INDEX}, first_arc[0], first_arc[2]))
        return false;
    while (search->open.count > 0) {
        heap_entry next = heap_pop(&search->open);
        if (search->open.count > 0)
            prefetch_labels(&search->network->drafts[search->open.items[0].item]);
        arrival best = search->arrivals[next.item];
        if (next.key > best.distance || is_covered(search, next.item, best.distance))
            continue;
        const hop *hop = &search->network->hops[best.hop];
        if (!branch_out(search, (branch){best.distance, next.item, best.parent}, hop->first_next,
                        hop->end_next))
            return false;
    }
    return true;
}

bool hub_search_run(hub_search *search, uint32_t root) {
    const draft *own = &search->network->drafts[root];
    for (size_t i = 0; i < own->count; i++) {
        search->from_root[own->labels[i].hub] = draft_details(own)[i].distance;
        search->roughly_from_root[own->labels[i].hub] = own->labels[i].distance;
    }
    search->tree.count = search->touched.count = search->open.count = 0;
    bool grown = grow_tree(search, root);
    for (size_t i = 0; i < own->count; i++)
        search->roughly_from_root[own->labels[i].hub] = INFINITY;
    for (size_t i = 0; i < search->touched.count; i++)
        search->arrivals[search->touched.items[i]].distance = INFINITY;
    return grown && budget_ok(search->arena->budget);
}
