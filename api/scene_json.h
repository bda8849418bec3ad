/* Scenes to and from their JSON form, which is also how they are stored. */
#pragma once

#include "api/json_read.h"
#include "api/json_write.h"

bool read_layout(reader *reader, json_t *value, layout *layout);

/* The same layout always gives the same bytes. */
void write_layout(text *out, const layout *layout);

/* A stored layout with the scene's name and revision added. */
void write_named_layout(text *out, const char *name, int64_t revision, span document);

/* Parses a stored layout, and makes the scene. */
bool scene_from_document(reader *reader, span document, scene *scene);
