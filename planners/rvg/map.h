/* The roadmap. Each slice of headings has a layer: the free space of a shape that covers the robot all
 * through the slice. One more layer is that of the circumscribed disc, where any heading is free.
 *
 * A node is a position and the swing that the robot has there; it stands once, however many layers it is
 * free in. An arc is a straight move and the headings at which that is free. No weight shapes either. */
#pragma once

#include "geometry/corners.h"
#include "geometry/sight.h"
#include "planners/planner.h"
#include "planners/rvg/dial.h"

enum { RESOLUTION }; /* its one parameter */

typedef struct {
    float x, y;
} direction;

typedef enum {
    NODE_CORNER,  /* of its layer's free space; paths pass it only along tangents */
    NODE_CRAMPED, /* a corner with no room near it to turn round; in other layers paths leave it any way */
    NODE_BRIDGE,  /* a place where its layer and the next overlap */
    NODE_STOP,    /* an end of a trip, or a place on a line that leads out of a tight spot */
} node_kind;

typedef struct {
    point at;
    swing swing;
    direction before, after; /* a corner's walls, as unit vectors from it; zero for the other kinds */
    uint16_t layer, kind;
    uint32_t island; /* the first of the roadmap's nodes that arcs connect it with */
} rvg_node;

typedef ARRAY(rvg_node) node_array;

/* How the robot faces along an arc: one of these in the top two bits, and a heading below them. */
typedef uint32_t facing;
#define FACING_SLICE UINT32_C(0)            /* anywhere in the slice that starts at the heading */
#define FACING_ANY (UINT32_C(1) << 30)      /* any way at all */
#define FACING_FORWARDS (UINT32_C(2) << 30) /* exactly at the heading */
#define FACING_BACKWARDS (UINT32_C(3) << 30)

static inline uint32_t facing_kind(facing facing) {
    return facing & FACING_BACKWARDS;
}

static inline int32_t facing_heading(facing facing) {
    return (int32_t)(facing & ~FACING_BACKWARDS);
}

/* The same move the other way. */
static inline facing facing_reversed(facing facing) {
    return facing & FACING_FORWARDS ? facing ^ FACING_ANY : facing;
}

typedef struct {
    uint32_t to;
    facing facing;
    float length; /* in grid units */
} rvg_arc;

/* Two arcs, one each way. */
typedef struct {
    uint32_t from, to;
    facing facing;
} rvg_edge;

typedef ARRAY(rvg_edge) edge_array;

/* A node that is no corner of the layer, and so is not found by looking round in it. */
typedef struct {
    uint32_t node, component;
} landmark;

typedef struct {
    mesh mesh;
    uint32_t *node_at; /* for each of the mesh's points, its node or NO_INDEX */
    landmark *landmarks;
    uint32_t landmark_count;
} layer;

/* A corner of the core's free space that a shortest path from some place could round first. */
typedef struct {
    uint32_t corner;
    float distance;
} core_portal;

/* The free space of a disc inside the robot. Where that disc cannot go the robot cannot, and its distances
 * are a lower bound that steers the search. */
typedef struct {
    vec2 center;   /* in the robot's frame */
    double radius; /* less all growth and slack; not above 0 if the robot is too thin to prove anything */
    mesh mesh;
    corner_graph graph;
    site *sites;            /* for each node; the triangle is NO_INDEX if there is none */
    uint32_t *first_portal; /* for each node, and one more */
    core_portal *portals;
    uint32_t portal_count;
} core;

typedef struct {
    frame frame;
    dial dial;
    double arc_tolerance; /* for round obstacles */
    uint32_t differential;
    uint32_t node_count, arc_count;
    layer *layers; /* those of the dial, then the disc's */
    rvg_node *nodes;
    uint32_t *first_arc; /* for each node, and one more */
    rvg_arc *arcs;
    core core;
} rvg_map;

static inline uint32_t disc_layer(const rvg_map *map) {
    return dial_layers(map->dial);
}

/* The radius of the circumscribed disc. */
static inline double outer_radius(const body *body) {
    return body->reach + body->pad;
}

static inline vec2 metres_of(const rvg_map *map, point at) {
    return frame_to_metres(&map->frame, point_vec(at));
}

static inline point point_of(const rvg_map *map, vec2 metres) {
    return point_near(frame_to_grid(&map->frame, metres));
}

static inline bool layer_holds(const layer *layer, point at) {
    return mesh_component(&layer->mesh, mesh_locate(&layer->mesh, at)) != NO_INDEX;
}

/* The site at a point, or a few units from it. False if the point is not free. */
static inline bool layer_site(const layer *layer, point at, site *found) {
    return layer_holds(layer, at) && mesh_nearest_site(&layer->mesh, point_vec(at), 0, found);
}
