/* Obstacles to and from JSON. */
#pragma once

#include "api/json_read.h"
#include "api/json_write.h"

#define OBSTACLE_FIELDS "id", "polygon", "holes", "circle", "wall", "mesh", "box", "sphere", "convex"

/* From an object whose field names the caller has checked. */
bool read_obstacle_fields(reader *reader, const json_t *object, obstacle *obstacle);

/* Appends a list of at most `most`. */
bool read_obstacles(reader *reader, const json_t *list, size_t most, obstacle_array *obstacles);

/* Its shape, without its id or the braces round it. */
void write_obstacle_shape(text *out, const obstacle *obstacle);
