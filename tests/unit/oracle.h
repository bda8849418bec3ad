/* Independent answers from GEOS, which shares no code with Cairn. Geometries last until oracle_close. */
#pragma once

#include "tests/unit/fixture.h"

#include <geos_c.h>

void oracle_open(void);
void oracle_close(void);
#define ORACLE_SUITE(name) TestSuite(name, .init = oracle_open, .fini = oracle_close, .timeout = 300)

/* Hands a geometry over, to be freed at the end. */
GEOSGeometry *oracle_keep(GEOSGeometry *geometry);

/* A shell and its holes. */
GEOSGeometry *oracle_polygon(const chain *rings, size_t count);

/* The free area of a scene and its overlay, which may be NULL. */
GEOSGeometry *oracle_free_space(const scene *scene, const overlay *overlay);

/* The body's polygon, without its pad, or its centre. */
GEOSGeometry *oracle_body(const body *body, pose pose);

double oracle_area(const GEOSGeometry *geometry);

/* Shortest paths for a point, by brute force over all corners of an area. */
typedef struct {
    const GEOSPreparedGeometry *inside;
    ARRAY(vec2) corners;
    double *between;
} shortest_paths;

shortest_paths oracle_shortest_paths(const GEOSGeometry *area);
bool oracle_sees(const shortest_paths *paths, vec2 from, vec2 to);

/* Infinite where there is no path. */
double oracle_length(const shortest_paths *paths, vec2 from, vec2 to);
