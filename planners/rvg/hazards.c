/* The roadmap knows nothing of the overlay, so each leg is checked as the search comes to it. */
#include "planners/rvg/frontier.h"

static bool note_hazard(frontier *search, uint32_t owner, double key) {
    uint32_t index = 0;
    while (index < search->hazards.count && search->hazards.items[index].owner != owner)
        index++;
    if (index == search->hazards.count &&
        !array_push(search->arena, &search->hazards, (hazard){owner, INFINITY}))
        return false;
    if (key >= search->hazards.items[index].key)
        return true;
    search->hazards.items[index].key = key;
    return frontier_push(search, (label){.next = index, .state = LABEL_HAZARD}, key);
}

/* Notes all that the circumscribed disc would hit, and not only what the robot does, so that the disc's own
 * shortest way is always there to be found. */
static bool note_near(frontier *search, vec2 from, vec2 to, double key, bool *near) {
    const probe *probe = &search->annex->probe;
    const region *overlay = probe->terrain.layers[1];
    double radius = outer_radius(probe->body);
    box_search boxes;
    box_search_start(&boxes, &overlay->tree, from, to, (vec2){radius, radius});
    for (uint32_t i, last = OWNER_NONE; (i = box_search_next(&boxes)) != NO_INDEX;) {
        const region_edge *edge = &overlay->edges.items[i];
        if (edge->owner == last || !segments_within(from, to, edge->a, edge->b, radius + edge->radius))
            continue;
        *near = true;
        if (!note_hazard(search, last = edge->owner, key))
            return false;
    }
    return true;
}

/* In parts of less than half a turn. */
static bool turn_is_free(probe *probe, pose end, double turn) {
    int parts = 1 + (int)(fabs(turn) / 3);
    for (int i = parts; i > 0 && turn != 0; i--)
        if (probe_overlay_step(probe, (pose){end.at, end.heading - i * turn / parts},
                               (pose){end.at, end.heading - (i - 1) * turn / parts}) != OWNER_NONE)
            return false;
    return true;
}

bool hazards_allow(frontier *search, const label *new, double key, bool *allowed) {
    probe *probe = &search->annex->probe;
    uint32_t node = search->book.all.items[new->parent].leg.node;
    vec2 from = annex_position(search->annex, node), to = annex_position(search->annex, new->leg.node);
    bool near = false;
    if (!note_near(search, from, to, key, &near))
        return false;
    pose turned = {from, dial_radians(search->map->dial, new->leg.heading)};
    *allowed = !near || (probe_overlay_step(probe, turned, (pose){to, turned.heading}) == OWNER_NONE &&
                         (!search->book.visits.items[node].is_hemmed ||
                          turn_is_free(probe, turned, dial_angle(search->map->dial, new->leg.turn))));
    return true;
}
