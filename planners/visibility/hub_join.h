/* Joining ends by their labels: spread one end's distances over the hubs, then read them off against the
 * other's. `reached` has a distance for each hub, infinite between uses. */
#pragma once

#include "planners/visibility/map.h"

typedef struct {
    const label *first, *end;
} label_range;

static inline label_range portal_labels(const visibility_map *map, const portal *portal) {
    const hub_labels *labels = &map->labels;
    return (label_range){labels->labels + labels->first_label[map->graph.first_arc[portal->node]],
                         labels->labels + labels->first_label[portal->end_arc]};
}

static inline uint32_t portal_hub(const visibility_map *map, const portal *portal) {
    return map->labels.rank_of[portal->node / 2];
}

static inline void lower_to(float *known, float distance) {
    *known = distance < *known ? distance : *known;
}

static inline void portal_spread(const visibility_map *map, const portal *portal, float *reached) {
    float distance = (float)portal->distance;
    label_range range = portal_labels(map, portal);
    lower_to(&reached[portal_hub(map, portal)], distance);
    for (const label *label = range.first; label < range.end; label++)
        lower_to(&reached[label->hub], distance + label->distance);
}
