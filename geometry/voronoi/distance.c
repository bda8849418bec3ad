#include "geometry/voronoi/distance.h"

#include "geometry/voronoi/disc_search.h"

typedef struct {
    const region *layer;
    nearness nearest;
} point_search;

static void try_edge(void *context, uint32_t item, disc *range) {
    point_search *search = context;
    const region_edge *edge = &search->layer->edges.items[item];
    double distance = edge_distance(edge, range->center);
    if (distance < search->nearest.distance) {
        search->nearest = (nearness){distance, edge};
        range->radius = greater(distance, 0);
    }
}

nearness terrain_near_point(const terrain *terrain, vec2 p, double reach) {
    point_search search = {.nearest = {reach}};
    disc range = {p, reach};
    for (size_t i = 0; i < 2 && (search.layer = terrain->layers[i]); i++)
        disc_search(&search.layer->tree, p, &range, try_edge, &search);
    return search.nearest;
}

static nearness edge_near_run(const region_edge *edge, vec2 a, vec2 b) {
    double side_a = vec_side(edge->a, edge->b, a), side_b = vec_side(edge->a, edge->b, b);
    /* Between collinear segments the signs are noise, so a crossing is only one more place to try. */
    const double shares[] = {0, 1, segment_share(a, b, edge->a), segment_share(a, b, edge->b),
                             side_a * side_b < 0 ? side_a / (side_a - side_b) : 0};
    double least = INFINITY, share = 0;
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        double gap = segment_gap2(edge->a, edge->b, vec_lerp(a, b, shares[i]));
        share = gap < least ? shares[i] : share;
        least = lesser(gap, least);
    }
    return (nearness){sqrt(least) - edge->radius, edge, share};
}

nearness terrain_near_run(const terrain *terrain, vec2 a, vec2 b, double reach) {
    nearness nearest = {reach};
    terrain_search search;
    terrain_search_start(&search, terrain, a, b, (vec2){reach, reach});
    for (const region_edge *edge; nearest.distance > 0 && (edge = terrain_search_next(&search));) {
        if (!segments_within(a, b, edge->a, edge->b, nearest.distance + edge->radius))
            continue;
        nearness found = edge_near_run(edge, a, b);
        nearest = found.distance < nearest.distance ? found : nearest;
    }
    return nearest;
}
