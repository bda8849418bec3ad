/* A site's map: what a user gave, and the index of it that collision tests use. */
#pragma once

#include "geometry/body.h"
#include "geometry/solids/solid_tree.h"
#include "planners/obstacle.h"

#define MOST_SCENE_VERTICES 2000000
#define MOST_SCENE_TRIANGLES 4000000
#define FARTHEST_COORDINATE 1e8

/* A pose whose heading may be left open. */
typedef struct {
    pose pose;
    bool has_heading;
} spot;

typedef struct {
    const char *name;
    spot spot;
    pose3 pose3; /* in 3D, in the place of the spot's pose */
} place;

typedef struct {
    chain boundary; /* empty in 3D */
    box3 bounds;    /* in 3D */
    obstacle_array obstacles;
    ARRAY(place) places;
} layout;

/* Never changes once it is made. In its region or its solids, an obstacle's owner number is its index. */
typedef struct {
    layout layout; /* with the places in order of name */
    unsigned dimension;
    region region;     /* empty in 3D */
    solid_tree solids; /* empty in the plane */
    box3 bounds;       /* of the boundary, at a height of 0, or the layout's own */
    box2 extent;       /* the bounds from above */
    double diagonal;
    size_t vertices;
    uint64_t geometry;    /* a hash of all that shapes a roadmap: not ids, not places */
    index_array repaired; /* the owners whose rings crossed themselves */
} scene;

/* Checks and indexes a layout, which the scene then refers to. Errors point into the JSON form. */
bool scene_make(scene *scene, layout layout, arena *arena, error *err);

/* NULL if there is none of that name. */
const place *scene_place(const scene *scene, const char *name);

/* The overlap that still counts as touching: half of what paths are promised to keep within. */
static inline double scene_slack(const scene *scene) {
    return 5e-8 * scene->diagonal;
}
