/* What the readers of STL and OBJ share. Each gives one mesh, in a scene bounded by its box. */
#pragma once

#include "api/maps/formats.h"

/* Its arrays are in the file's scratch memory. */
typedef struct {
    reader *reader;
    const map_file *file;
    ARRAY(vec3) points;
    ARRAY(facet) facets;
} mesh_reading;

extern const char *const mesh_options[];

bool mesh_add_point(mesh_reading *mesh, vec3 point);
bool mesh_add_facet(mesh_reading *mesh, size_t a, size_t b, size_t c);

/* Passes over the backslashes that join lines. */
span mesh_take_word(span *rest);

/* Reads three numbers from the file's text, and adds them as a point. */
bool mesh_take_point(mesh_reading *mesh, span *rest);

/* Scales, checks and welds it, and makes it the map. */
bool mesh_finish(mesh_reading *mesh, map_reading *map);
