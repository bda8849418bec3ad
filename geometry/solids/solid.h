/* A shape in 3D as a user gave it. */
#pragma once

#include "base/array.h"
#include "geometry/solids/vec3.h"

typedef enum {
    SOLID_MESH,   /* a surface: what it encloses is free */
    SOLID_BOX,    /* its points are the least corner and the greatest */
    SOLID_SPHERE, /* its point is the centre */
    SOLID_CONVEX, /* the hull of its points */
} solid_kind;

enum { MOST_CONVEX_POINTS = 4096 };

typedef struct {
    uint32_t corner[3];
} facet;

typedef struct {
    solid_kind kind;
    const vec3 *points;
    size_t point_count;
    const facet *facets; /* a mesh's; each corner is the index of a point */
    size_t facet_count;
    double radius;
} solid;

/* Refuses a mesh with no area, and a box or a hull with no volume. */
bool solid_check(const solid *solid, error *err);

uint64_t solid_hash(uint64_t seed, const solid *solid);

box3 solid_box(const solid *solid);

/* A basis whose first axis is `along`, and whose first two span `toward` too if that is not parallel. */
basis basis_spanning(vec3 along, vec3 toward);

/* A basis along a long diagonal of the points, whose third axis is about where they are thinnest. */
basis basis_of_spread(const vec3 *points, size_t count);

/* The box round the points, in the basis's coordinates. */
box3 box_in_basis(const basis *basis, const vec3 *points, size_t count);
