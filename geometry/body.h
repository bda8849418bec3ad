/* A rigid shape in the plane: a point or a simple polygon, and all that is within `pad` of it. */
#pragma once

#include "geometry/convex.h"

typedef struct {
    vec2 at;
    double heading;
} pose;

typedef struct {
    chain corners;
    vec2 *normals; /* outward and of length 1; normal i is that of the side after corner i */
    vec2 center;
    double depth; /* from the centre to the nearest side */
} body_part;

typedef struct {
    double pad;
    chain outline;    /* counter-clockwise; empty for a round body */
    body_part *parts; /* convex, and together the polygon */
    size_t part_count;
    /* An edge that runs along the seam between two parts only touches each. So the parts are followed by a
     * kite across each seam, and a test that lets the body touch must take those too. */
    size_t kite_count;
    double reach; /* from the origin to the farthest corner */
    vec2 core;    /* a point well inside the polygon */
    double core_depth;
} body;

static inline body body_round(double pad) {
    return (body){.pad = pad};
}

static inline bool body_is_round(const body *body) {
    return body->part_count == 0;
}

/* How many convex pieces to test against what must keep `gap` from the polygon. */
static inline size_t body_piece_count(const body *body, double gap) {
    return body->part_count + (gap <= 0 ? body->kite_count : 0);
}

/* `outline` must be simple, counter-clockwise and without repeated points; the body refers to it. */
bool body_polygon(body *body, chain outline, double pad, arena *arena);

/* Convex polygons that together cover the body with its pad, which they grow by at most `arc_tolerance`
 * times itself. */
bool body_cover(const body *body, double arc_tolerance, chain_array *cover, arena *arena);
