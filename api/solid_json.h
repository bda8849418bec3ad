/* Shapes in 3D to and from JSON. */
#pragma once

#include "api/json_read.h"
#include "api/json_write.h"

/* The field that holds each kind. */
extern const char *const solid_names[4];

/* The first three items of a list. */
bool read_coordinates3(reader *reader, const json_t *list, vec3 *point);

/* {"min": [x, y, z], "max": [x, y, z]} */
bool read_box3(reader *reader, json_t *value, box3 *box);

/* From the object's field for this kind. The solid is checked. */
bool read_solid_field(reader *reader, const json_t *object, solid_kind kind, solid *solid);

void write_box3(text *out, box3 box);
void write_solid_field(text *out, const solid *solid);
