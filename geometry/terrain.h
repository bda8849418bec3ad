/* All that a moving body must miss: the scene's obstacles, and those laid over them for a while. */
#pragma once

#include "geometry/region.h"
#include "geometry/solids/solid_tree.h"

typedef struct {
    const region *layers[2]; /* the second may be NULL */
    double slack;            /* metres by which a body may overlap an obstacle and still only touch it */
    /* In 3D, where the layers are empty. */
    const solid_tree *solids[2]; /* the second may be NULL */
    box3 bounds;                 /* of a robot's origin */
} terrain;

/* Its second layer, which may be NULL too, in the place of both. */
static inline terrain terrain_overlay_alone(terrain both) {
    return (terrain){{both.layers[1]}, both.slack, {both.solids[1]}, both.bounds};
}

typedef struct {
    const terrain *terrain;
    size_t layer;
    vec2 a, b, reach;
    box_search search;
} terrain_search;

/* Starts a search for the edges near a rectangle of half size `reach` that moves from a to b. */
static inline void terrain_search_start(terrain_search *search, const terrain *terrain, vec2 a, vec2 b,
                                        vec2 reach) {
    search->terrain = terrain;
    search->layer = 0;
    search->a = a;
    search->b = b;
    search->reach = reach;
    box_search_start(&search->search, &terrain->layers[0]->tree, a, b, reach);
}

/* The next edge, or NULL. */
static inline const region_edge *terrain_search_next(terrain_search *search) {
    const region *const *layers = search->terrain->layers;
    uint32_t item = box_search_next(&search->search);
    if (item == NO_INDEX && search->layer == 0 && layers[1]) {
        search->layer = 1;
        box_search_start(&search->search, &layers[1]->tree, search->a, search->b, search->reach);
        item = box_search_next(&search->search);
    }
    return item == NO_INDEX ? NULL : &layers[search->layer]->edges.items[item];
}

/* The layer whose rings block p, or NULL. */
static inline const region *terrain_enclosing_layer(const terrain *terrain, vec2 p) {
    for (size_t i = 0; i < 2 && terrain->layers[i]; i++)
        if (region_encloses(terrain->layers[i], p))
            return terrain->layers[i];
    return NULL;
}

/* The owner whose rings block p, or OWNER_NONE. */
static inline uint32_t terrain_enclosing_owner(const terrain *terrain, vec2 p, arena *scratch) {
    const region *layer = terrain_enclosing_layer(terrain, p);
    return layer ? region_enclosing_owner(layer, p, scratch) : OWNER_NONE;
}
